import type { Dialect, TextFormat, TokenFormat } from '../../protocol/contract.js';
import { badParam } from '../../protocol/errors.js';
import { TextBuilder } from './text-builder.js';

/** Format 1 can be read back only if its separator cannot occur in an escaped token. */
export function checkSeparator(format: TokenFormat, sep: string): void {
  if (format !== 1) return;
  if (Array.from(sep).length < 2) throw badParam('sep', 'must be two characters or more in format 1');
  if (/[[\]]/.test(sep)) throw badParam('sep', 'must not hold a square bracket in format 1');
  if (/\p{Surrogate}/u.test(sep)) throw badParam('sep', 'must not hold a lone surrogate in format 1');
}

function separatorClass(sep: string): string {
  return `[${Array.from(new Set(sep), (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`).join('')}]`;
}

/** Returns the function that escapes the separator's characters in a token of format 1. */
function escaperFor(sep: string, dialect: Dialect): (token: string) => string {
  if (dialect === 'original') {
    // The original escapes one character after another, so a bracket in the separator also escapes brackets that were
    // added earlier.
    const characters = [...new Set(sep)];
    return (token) =>
      characters.reduce((text, character) => text.split(character).join(`[${character}]`), token);
  }
  checkSeparator(1, sep);
  const escaped = new RegExp(separatorClass(sep), 'gu');
  return (token) => token.replace(escaped, '[$&]');
}

/** Encodes tokens in one of the token formats. It can be reused after `finish`. The format `list` gives JSON text. */
export class TokenEncoder {
  private readonly lengths = new TextBuilder();
  private readonly body = new TextBuilder();
  private readonly escape: ((token: string) => string) | undefined;
  private count = 0;

  constructor(
    private readonly format: TokenFormat,
    private readonly sep: string,
    dialect: Dialect = 'pcre2',
  ) {
    if (format === 1) this.escape = escaperFor(sep, dialect);
  }

  /** The size of the list so far, in code units. */
  get length(): number {
    return this.lengths.length + this.body.length;
  }

  add(token: string): void {
    const first = this.count++ === 0;
    if (this.format === 2) {
      this.lengths.add(first ? `${token.length}` : `+${token.length}`);
      this.body.add(token);
    } else if (this.format === 'list') {
      this.body.add((first ? '[' : ',') + JSON.stringify(token));
    } else {
      if (!first) this.body.add(this.sep);
      this.body.add(this.escape ? this.escape(token) : token);
    }
  }

  /**
   * Passes on the list so far. Do not call this for format 2, which starts with lengths that are known only at the end.
   */
  drainTo(write: (piece: string) => void): void {
    this.body.drainTo(write);
  }

  /** Passes on what is left of the list, and ends it. */
  finish(write: (piece: string) => void): void {
    if (this.format === 'list') this.body.add(this.count === 0 ? '[]' : ']');
    if (this.format === 2 && this.count > 0) this.lengths.add('|');
    this.count = 0;
    this.lengths.drainTo(write);
    this.body.drainTo(write);
  }
}

export function encodeTokens(tokens: Iterable<string>, format: TokenFormat, sep: string): string {
  const encoder = new TokenEncoder(format, sep);
  for (const token of tokens) encoder.add(token);
  let list = '';
  encoder.finish((piece) => (list += piece));
  return list;
}

/** Visits the lengths at the start of format 2, such as `4+0+10`, up to `end`. Returns false if they are malformed. */
export function forEachLength(data: string, end: number, visit: (length: number) => void): boolean {
  let length = -1;
  for (let at = 0; at <= end; at++) {
    const digit = data.charCodeAt(at) - 0x30;
    if (at < end && digit >= 0 && digit <= 9) {
      length = Math.max(length, 0) * 10 + digit;
    } else if (length >= 0 && (at === end || data[at] === '+')) {
      visit(length);
      length = -1;
    } else {
      return false;
    }
  }
  return true;
}

type SpanVisitor = (start: number, end: number) => void;

function forEachCounted(data: string, visit: SpanVisitor): void {
  const bar = data.indexOf('|');
  let start = bar + 1;
  const wellFormed = bar > 0 && forEachLength(data, bar, (length) => visit(start, (start += length)));
  if (!wellFormed) throw badParam('data', 'is not in format 2: it must start with lengths, as in "1+2|abc"');
  if (start !== data.length) {
    throw badParam(
      'data',
      `has lengths that add up to ${start - bar - 1}, but ${data.length - bar - 1} characters`,
    );
  }
}

function forEachSeparated(data: string, sep: string, visit: SpanVisitor): void {
  let start = 0;
  if (sep === '') {
    for (const character of data) visit(start, (start += character.length));
    return;
  }
  for (let end = data.indexOf(sep); end >= 0; end = data.indexOf(sep, start)) {
    visit(start, end);
    start = end + sep.length;
  }
  visit(start, data.length);
}

export function pcretoken(
  data: string,
  index: number | 'count',
  format: TextFormat,
  sep: string,
): string | number {
  checkSeparator(format, sep);
  const walk = (wanted: number): { count: number; token: string } => {
    const found = { count: 0, token: '' };
    const visit: SpanVisitor = (start, end) => {
      if (++found.count === wanted) found.token = data.slice(start, end);
    };
    if (data === '') return found;
    if (format === 2) forEachCounted(data, visit);
    else forEachSeparated(data, sep, visit);
    return found;
  };

  if (index === 'count') return walk(0).count;
  const { token } = walk(index < 0 ? walk(0).count + 1 + index : Math.max(index, 1));
  return format === 1 ? token.replace(new RegExp(`\\[(${separatorClass(sep)})\\]`, 'gu'), '$1') : token;
}
