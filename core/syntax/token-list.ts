import type { Context, Cursor, Piece, Token } from './token.js';
import { character } from './wording.js';

/** The tokens read so far, and the place where the next one starts. */
export class TokenList implements Cursor {
  readonly tokens: Token[] = [];
  at = 0;
  depth = 0;
  /** Between `\Q` and `\E`. */
  quoting = false;

  constructor(
    readonly source: string,
    readonly context: Context,
  ) {}

  get atEnd(): boolean {
    return this.at >= this.source.length;
  }

  get last(): Token | undefined {
    return this.tokens.at(-1);
  }

  add({ length, ...meaning }: Piece): Token {
    const token: Token = {
      start: this.at,
      end: this.at + length,
      depth: this.depth,
      flags: this.context.flags,
      ...meaning,
    };
    if (token.kind === 'quote') this.quoting = this.source[this.at + 1] === 'Q';
    this.tokens.push(token);
    this.at = token.end;
    return token;
  }

  addLiteral(): Token {
    const code = this.source.codePointAt(this.at) ?? 0;
    return this.add({ ...character('literal', code, this.context), length: code > 0xffff ? 2 : 1 });
  }

  /** Adds the next token between `\Q` and `\E`. */
  addQuoted(): Token {
    if (!this.source.startsWith('\\E', this.at)) return this.addLiteral();
    return this.add({ kind: 'quote', text: 'ends the plain text', length: 2 });
  }
}
