import { isBefore } from './version.js';

/** The kinds of token in a pattern. */

export type TokenKind =
  /** One character that stands for itself. */
  | 'literal'
  /** One character that is written as an escape, such as `\n` or `\.`. */
  | 'escape'
  /** Any one of a set of characters, such as `.`, `\d`, `\p{L}` or `[:alpha:]`. */
  | 'set'
  | 'class-open'
  | 'class-close'
  /** The hyphen of `a-z`. */
  | 'range'
  | 'anchor'
  | 'quantifier'
  | 'alternation'
  /** Opens a capturing group. */
  | 'capture'
  /** Opens any other group. */
  | 'group'
  | 'close'
  | 'backreference'
  | 'recursion'
  /** `(?i)` and the like. */
  | 'flags'
  /** `(*UCP)` and the like, which must stand first. */
  | 'setting'
  | 'verb'
  | 'callout'
  /** `\Q` or `\E`. */
  | 'quote'
  /** A comment, or space that `(?x)` ignores. */
  | 'comment'
  /** Something that PCRE2 refuses. */
  | 'error';

/** The syntax errors that hints or the original dialect can fix or explain. */
export type Fault = 'unknown_escape' | 'hyphen_after_set' | 'nothing_to_repeat' | 'late_setting';

/** What a piece of syntax means, without its position. */
export interface Meaning {
  kind: TokenKind;
  /** What it does, in plain words. */
  text: string;
  fault?: Fault;
  /** For a literal or an escape: its character's code point. */
  code?: number;
  /** For a backreference, a recursion or a condition: the group's number or name. 0 is the whole pattern. */
  reference?: number | string;
}

/** What the meaning of a piece of syntax may depend on. */
export interface Context {
  /** The version of PCRE2 that reads the pattern, as in "10.42". */
  version: string;
  /**
   * The letters of the flags in force. `X` stands for `xx`, and `D`, `S`, `W`, `P` and `T` for `aD`, `aS` and so on.
   */
  flags: string;
  /** The verbs at the start of the pattern, such as `UCP` for `(*UCP)`. */
  settings: Set<string>;
  groupsSoFar: number;
}

/** A place in a pattern. */
export interface Cursor {
  readonly source: string;
  readonly at: number;
  readonly context: Context;
}

export interface Token extends Meaning {
  start: number;
  end: number;
  /** How many groups and classes it is inside. A bracket is not inside its own pair. */
  depth: number;
  /** The flags in force where the token starts; see `Context`. */
  flags: string;
  /** For both parentheses of a capturing group: its number. */
  group?: number;
  /** For the opening parenthesis of a named group. */
  name?: string;
  /** For a parenthesis or square bracket: where the other one of its pair starts. */
  partner?: number;
  repeat?: Repeat;
}

/** What a quantifier asks for. */
export interface Repeat {
  min: number;
  max: number;
  mode: 'greedy' | 'lazy' | 'possessive';
  /** Where the item that it repeats starts. */
  itemStart: number;
}

/**
 * A parsing rule: a sticky regex for a piece of syntax, a function that gives its meaning, and the PCRE2 version that
 * introduced it.
 */
export type Rule = [
  syntax: RegExp,
  meaning: (found: RegExpExecArray, cursor: Cursor) => Meaning,
  since?: string,
];

export function means(kind: TokenKind, text: string): () => Meaning {
  return () => ({ kind, text });
}

export function invalid(text: string, fault?: Fault): Meaning {
  return { kind: 'error', text, ...(fault && { fault }) };
}

export function matchAt(syntax: RegExp, source: string, at: number): RegExpExecArray | null {
  syntax.lastIndex = at;
  return syntax.exec(source);
}

/** A meaning, with the number of code units that it takes up. */
export type Piece = Meaning & { length: number };

/** Applies the first rule that fits at the cursor. */
export function applyRules(rules: readonly Rule[], cursor: Cursor): Piece | undefined {
  for (const [syntax, meaning, since] of rules) {
    const found = matchAt(syntax, cursor.source, cursor.at);
    if (found && !(since && isBefore(cursor.context.version, since)))
      return { ...meaning(found, cursor), length: found[0].length };
  }
  return undefined;
}
