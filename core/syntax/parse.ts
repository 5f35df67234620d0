import { readClass } from './character-class.js';
import { readEscape } from './escapes.js';
import { FLAG_CHANGE, flagWords, readParenthesis } from './parentheses.js';
import { readQuantifier } from './quantifier.js';
import { TokenList } from './token-list.js';
import {
  applyRules,
  invalid,
  matchAt,
  means,
  type Context,
  type Rule,
  type Token,
  type TokenKind,
} from './token.js';
import { unicodeNote } from './wording.js';

/**
 * Parses PCRE2's syntax into tokens, in one pass and without recursion. It also accepts half-typed patterns. It serves
 * explanations, hints and rewrites: only PCRE2 decides whether a pattern is valid, and what it matches.
 */

/** How a pattern is read. */
export interface ParseOptions {
  ignoreCase?: boolean;
  unicode?: boolean;
  /** The version of PCRE2 whose syntax to accept. The default is 10.42. */
  version?: string;
}

export interface Syntax {
  /** In order, with no gap and no overlap. */
  tokens: Token[];
  groupCount: number;
}

/** Appended to the description of a group that has no closing parenthesis. */
export const NEVER_CLOSED = '; it is never closed';

const USUAL_VERSION = '10.42';

/** PCRE2's limit on nested groups. */
const MAX_DEPTH = 250;

const NAMED_GROUP = /\(\?(?:P?<([\w\x80-\uffff]+)>|'([\w\x80-\uffff]+)')/y;
const IGNORED_SPACE = /[\t-\r \x85\u200e\u200f\u2028\u2029]+/y;
const REPEATABLE: TokenKind[] = ['literal', 'escape', 'set', 'backreference', 'recursion'];
const SEE_THROUGH: TokenKind[] = ['comment', 'quote'];

const END = 'the end of the subject, or before a newline that ends it';

/** How flags of more than one letter are stored in `Context.flags`. */
const FLAG_PARTS: Record<string, string> = {
  xx: 'xX',
  a: 'DSWPT',
  aD: 'D',
  aS: 'S',
  aW: 'W',
  aP: 'PT',
  aT: 'T',
};

/** The syntax of a `#` comment under each newline setting. A comment ends at a newline. */
const LINE_COMMENTS: Record<string, RegExp> = {
  '(*ANYCRLF)': /#[^\r\n]*/y,
  '(*LF)': /#[^\n]*\n?/y,
  '(*CR)': /#[^\r]*\r?/y,
  '(*CRLF)': /#(?:[^\r]|\r(?!\n))*/y,
  '(*ANY)': /#[^\n-\r\x85\u2028\u2029]*/y,
  '(*NUL)': /#[^\0]*\0?/y,
};

const WORD_EDGES: Rule[] = [
  [
    /\[\[:<:\]\]/y,
    (_, { context }) => ({ kind: 'anchor', text: `the start of a word${unicodeNote(context, 'W')}` }),
  ],
  [
    /\[\[:>:\]\]/y,
    (_, { context }) => ({ kind: 'anchor', text: `the end of a word${unicodeNote(context, 'W')}` }),
  ],
];

/** A group that has been opened and not yet closed. */
interface OpenGroup {
  opener: Token;
  flagsOutside: string;
  /** Only for `(?|`, in which each alternative numbers its groups from the same start. */
  numbering?: { first: number; highest: number };
}

class Parser {
  readonly list: TokenList;
  private readonly open: OpenGroup[] = [];
  /** Where the item that a quantifier would repeat starts, or undefined if a quantifier cannot come next. */
  private itemStart: number | undefined;
  private lineComment = /#[^\r\n]*/y;

  constructor(
    private readonly source: string,
    private readonly context: Context,
  ) {
    this.list = new TokenList(source, context);
    while (!this.list.atEnd) this.readNext();
    while (this.open.length > 0) this.leaveGroup().text += NEVER_CLOSED;
  }

  private readNext(): void {
    const { list, source } = this;
    if (list.quoting) return this.note(list.addQuoted());
    if (this.context.flags.includes('x') && this.readIgnored()) return;
    if (this.readQuantifier()) return;
    switch (source[list.at]) {
      case '\\':
        return this.note(list.add(readEscape(list, false)));
      case '[':
        return this.readSquareBracket();
      case '(':
        return this.readOpening();
      case ')':
        return this.readClosing();
      case '|':
        return this.readAlternation();
      default:
        return this.note(this.readSingle());
    }
  }

  /** Keeps track of what a quantifier after this token would repeat. */
  private note(token: Token): void {
    if (SEE_THROUGH.includes(token.kind)) return;
    const repeatable =
      REPEATABLE.includes(token.kind) ||
      token.fault === 'unknown_escape' ||
      this.source.startsWith('(*ACCEPT', token.start);
    this.itemStart = repeatable ? token.start : undefined;
  }

  private readSingle(): Token {
    const { list } = this;
    const { flags } = this.context;
    const byLine = flags.includes('m');
    switch (this.source[list.at]) {
      case '.':
        return list.add({
          kind: 'set',
          text: `any character${flags.includes('s') ? '' : ' but a newline'}`,
          length: 1,
        });
      case '^':
        return list.add({
          kind: 'anchor',
          text: byLine ? 'the start of a line' : 'the start of the subject',
          length: 1,
        });
      case '$':
        return list.add({ kind: 'anchor', text: byLine ? 'the end of a line' : END, length: 1 });
      default:
        return list.addLiteral();
    }
  }

  private readIgnored(): boolean {
    const rules: Rule[] = [
      [IGNORED_SPACE, means('comment', 'space, which is ignored')],
      [this.lineComment, means('comment', 'a comment')],
    ];
    const piece = applyRules(rules, this.list);
    if (piece) this.list.add(piece);
    return piece !== undefined;
  }

  private readQuantifier(): boolean {
    const { itemStart, list } = this;
    const quantifier = readQuantifier(list);
    if (!quantifier) return false;
    if (this.readLateSuffix()) return true;
    const { length, text, ...repeat } = quantifier;
    if (itemStart === undefined)
      list.add({ ...invalid('there is nothing before this to repeat', 'nothing_to_repeat'), length });
    else list.add({ kind: 'quantifier', text, length }).repeat = { ...repeat, itemStart };
    this.itemStart = undefined;
    return true;
  }

  /** In `(?x) a+ ?`, the `?` after the space still makes the `+` lazy. This reads such a separated suffix. */
  private readLateSuffix(): boolean {
    const { list, source } = this;
    const sign = source[list.at];
    const before = list.tokens.findLast(({ kind }) => !SEE_THROUGH.includes(kind));
    if (!before?.repeat || (sign !== '?' && sign !== '+')) return false;
    const joined = source.slice(before.start, before.end) + sign;
    const whole = readQuantifier({ source: joined, at: 0, context: this.context });
    if (whole?.length !== joined.length) return false;
    before.repeat.mode = whole.mode;
    before.text = whole.text;
    list.add({ kind: 'quantifier', text: 'belongs to the quantifier before it', length: 1 });
    return true;
  }

  private readSquareBracket(): void {
    this.itemStart = this.list.at;
    const edge = applyRules(WORD_EDGES, this.list);
    if (edge) this.list.add(edge);
    else readClass(this.list);
  }

  private readOpening(): void {
    const { list, source } = this;
    const named = matchAt(NAMED_GROUP, source, list.at);
    if (named) return this.openCapture(named[0].length, named[1] ?? named[2]);
    const piece = readParenthesis(list);
    if (!piece && !this.context.flags.includes('n')) return this.openCapture(1);

    const isFirst = (list.last?.kind ?? 'setting') === 'setting';
    const token = list.add(piece ?? { kind: 'group', text: 'a group that does not capture', length: 1 });
    if (token.kind === 'group') this.enterGroup(token);
    if (token.kind === 'setting') this.applySetting(token, isFirst);
    this.applyFlags(token);
    this.note(token);
  }

  private applySetting(token: Token, isFirst: boolean): void {
    const written = this.source.slice(token.start, token.end);
    if (!isFirst) {
      Object.assign(token, invalid(`${written} must stand at the very start`, 'late_setting'));
      return;
    }
    this.lineComment = LINE_COMMENTS[written] ?? this.lineComment;
    this.context.settings.add(written.slice(2, -1));
  }

  private applyFlags(token: Token): void {
    const [, reset, on, off = ''] = matchAt(FLAG_CHANGE, this.source, token.start) ?? [];
    if (on === undefined) return;
    const flags = new Set(reset ? this.context.flags.replace(/[imnrsxX]/g, '') : this.context.flags);
    if ((on + off).includes('x')) flags.delete('X');
    for (const letter of lettersOf(on)) flags.add(letter);
    for (const letter of lettersOf(off)) flags.delete(letter);
    this.context.flags = [...flags].join('');
  }

  private openCapture(length: number, name?: string): void {
    const group = ++this.context.groupsSoFar;
    const text = `capturing group ${group}${name === undefined ? '' : `, named “${name}”`}`;
    this.enterGroup(Object.assign(this.list.add({ kind: 'capture', text, length }), { group, name }));
  }

  private enterGroup(opener: Token): void {
    const sharesNumbers = this.source.startsWith('(?|', opener.start);
    const numbering = sharesNumbers
      ? { first: this.context.groupsSoFar, highest: this.context.groupsSoFar }
      : undefined;
    this.open.push({ opener, flagsOutside: this.context.flags, numbering });
    if (this.open.length > MAX_DEPTH)
      Object.assign(opener, invalid(`groups are nested over ${MAX_DEPTH} deep`));
    this.list.depth = Math.min(this.open.length, MAX_DEPTH);
    this.itemStart = undefined;
  }

  /** Returns the token that opened the group. */
  private leaveGroup(): Token {
    const { opener, flagsOutside, numbering } = this.open.pop() as OpenGroup;
    this.context.flags = flagsOutside;
    this.context.groupsSoFar = Math.max(this.context.groupsSoFar, numbering?.highest ?? 0);
    this.list.depth = Math.min(this.open.length, MAX_DEPTH);
    return opener;
  }

  private readClosing(): void {
    if (this.open.length === 0)
      return this.note(this.list.add({ ...invalid('this parenthesis closes nothing'), length: 1 }));
    const opener = this.leaveGroup();
    const { group } = opener;
    const closer = this.list.add({
      kind: 'close',
      text: `the end of ${group ? `group ${group}` : 'the group'}`,
      length: 1,
    });
    Object.assign(closer, { partner: opener.start, group });
    opener.partner = closer.start;
    this.itemStart = opener.start;
  }

  private readAlternation(): void {
    const numbering = this.open.at(-1)?.numbering;
    if (numbering) {
      numbering.highest = Math.max(numbering.highest, this.context.groupsSoFar);
      this.context.groupsSoFar = numbering.first;
    }
    this.note(this.list.add({ kind: 'alternation', text: 'or else', length: 1 }));
  }
}

function lettersOf(flags: string): string {
  return flagWords(flags)
    .map((word) => FLAG_PARTS[word] ?? word)
    .join('');
}

export function parsePattern(
  source: string,
  { ignoreCase, unicode, version = USUAL_VERSION }: ParseOptions = {},
): Syntax {
  const context = {
    version,
    flags: ignoreCase ? 'i' : '',
    settings: new Set(unicode ? ['UCP'] : []),
    groupsSoFar: 0,
  };
  return { tokens: new Parser(source, context).list.tokens, groupCount: context.groupsSoFar };
}

/** Adds inline flags such as `m` at the start of a pattern, but after verbs such as `(*UCP)`, which must come first. */
export function withFlags(source: string, flags: string): string {
  const start = parsePattern(source).tokens.find(({ kind }) => kind !== 'setting')?.start ?? source.length;
  return `${source.slice(0, start)}(?${flags})${source.slice(start)}`;
}
