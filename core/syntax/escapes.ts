import { applyRules, invalid, matchAt, means, type Context, type Cursor } from './token.js';
import type { Meaning, Piece, Rule } from './token.js';
import {
  ANCHOR_ESCAPES,
  CHARACTER_ESCAPES,
  lookUp,
  PROPERTIES,
  SEQUENCE_ESCAPES,
  SET_ESCAPES,
} from './vocabulary.js';
import { backreference, character, characterCode, unicodeNote, recursion } from './wording.js';

/** Parses everything that starts with a backslash. */

const CONTROL_CODES: Record<string, number> = { a: 7, t: 9, n: 10, f: 12, r: 13, e: 27 };

function codePoint(radix: number): Rule[1] {
  return ([, digits], { context }) => characterCode(Number.parseInt(digits || '0', radix), context);
}

/** For a rule whose regex has one group for each way to write the reference. Only one of them matches. */
function referring(meaning: typeof backreference): Rule[1] {
  return ([, ...written], { context }) => meaning(written.join(''), context);
}

function control([, key = '']: string[]): Meaning {
  const code = key.toUpperCase().charCodeAt(0) ^ 0x40;
  return {
    kind: 'escape',
    code,
    text: `the character of Ctrl+${key.toUpperCase()}, which has the code ${code}`,
  };
}

function property([, letter, caret, braced, single]: string[]): Meaning {
  const name = (braced ?? single ?? '').trim();
  const member =
    lookUp(PROPERTIES, name.replace(/\s/g, '')) ?? `a character with the Unicode property ${name}`;
  const negated = (letter === 'P') !== (caret === '^');
  return { kind: 'set', text: negated ? `any character but ${member}` : member };
}

const ANYWHERE: Rule[] = [
  [/\\Q/y, means('quote', 'what follows is plain text, up to \\E')],
  [/\\E/y, means('quote', 'ends the plain text')],
  [/\\x\{[ \t]*([\da-fA-F]+)[ \t]*\}/y, codePoint(16)],
  [/\\o\{[ \t]*([0-7]+)[ \t]*\}/y, codePoint(8)],
  [/\\N\{[ \t]*U\+([\da-fA-F]+)[ \t]*\}/y, codePoint(16)],
  [/\\o\{\w+\}/y, () => invalid('an octal code has only the digits 0 to 7')],
  [/\\(?:x\{[\da-fA-F]*|o|N\{U\+)/y, () => invalid('an unfinished character code, as in \\x{20AC}')],
  [/\\x([\da-fA-F]{0,2})/y, codePoint(16)],
  [/\\(0[0-7]{0,2})/y, codePoint(8)],
  [/\\c([ -~])/y, control],
  [/\\([pP])(?:\{(?:[\t-\r _-]*(\^))?([\w\t-\r &=:-]+)\}|([A-Za-z]))/y, property],
  [/\\[pP](?:\{[\w^]*)?/y, () => invalid('an unfinished Unicode property, as in \\p{L}')],
  [
    /\\[cCFlLuU]/y,
    ([escape]) => invalid(`${escape} cannot be used here`, escape === '\\F' ? 'unknown_escape' : undefined),
  ],
  [/\\$/y, () => invalid('a backslash with nothing after it')],
];

const OUTSIDE_CLASS: Rule[] = [
  [/\\g(?:\{ *([+-]?[\w\x80-\uffff]+) *\}|([+-]?\d+))/y, referring(backreference)],
  [/\\k(?:<([\w\x80-\uffff]+)>|'([\w\x80-\uffff]+)'|\{ *([\w\x80-\uffff]+) *\})/y, referring(backreference)],
  [/\\g(?:<([+-]?[\w\x80-\uffff]+)>|'([+-]?[\w\x80-\uffff]+)')/y, referring(recursion)],
  [/\\[gk]/y, () => invalid('an unfinished reference to a group, as in \\k<name>')],
];

const INSIDE_CLASS: Rule[] = [
  [/\\b/y, () => ({ kind: 'escape', code: 8, text: 'a backspace character' })],
  [/\\([89g])/y, ([, typed = ''], { context }) => character('escape', typed.charCodeAt(0), context)],
  [/\\k/y, (_, { context }) => character('escape', 'k'.charCodeAt(0), context), '10.45'],
  [/\\N(?!\{U\+)/y, () => invalid('\\N cannot stand inside square brackets')],
];

const OCTAL: Rule[] = [[/\\([0-7]{1,3})/y, codePoint(8)]];
const NUMBER = /\\([1-9]\d*)/y;
const ESCAPED = /\\([^])/uy;

/** For `\d`, `\s`, `\w` and `\b`: the flag that restricts it to ASCII, as `(?aD)` does for `\d`. */
const ASCII_FLAGS: Record<string, string> = { d: 'D', s: 'S', w: 'W', b: 'W' };

function letterEscape(letter: string, inClass: boolean, context: Context): Meaning {
  const asciiFlag = lookUp(ASCII_FLAGS, letter.toLowerCase());
  const reach = asciiFlag ? unicodeNote(context, asciiFlag, 'DSW'.includes(letter)) : '';
  const set = lookUp(SET_ESCAPES, letter) ?? (inClass ? undefined : sequence(letter, context));
  if (set) return { kind: 'set', text: set + reach };
  const anchor = inClass ? undefined : lookUp(ANCHOR_ESCAPES, letter);
  if (anchor) return { kind: 'anchor', text: anchor + reach };
  const named = lookUp(CHARACTER_ESCAPES, letter);
  if (named) return { kind: 'escape', code: CONTROL_CODES[letter], text: named };
  return /[A-Za-z]/.test(letter)
    ? invalid(`\\${letter} has no meaning${inClass ? ' inside square brackets' : ''}`, 'unknown_escape')
    : character('escape', letter.codePointAt(0) ?? 0, context);
}

function sequence(letter: string, { settings }: Context): string | undefined {
  const lastBsr = [...settings].findLast((setting) => setting.startsWith('BSR_'));
  if (letter === 'R' && lastBsr === 'BSR_UNICODE') return 'a line end: CR, LF, CRLF, or any other of Unicode';
  return lookUp(SEQUENCE_ESCAPES, letter);
}

/** `\12` is a backreference if twelve groups have been opened before it, and otherwise an octal code. */
function numberedReference({ source, at, context }: Cursor): Piece | undefined {
  const [written, digits = ''] = matchAt(NUMBER, source, at) ?? [];
  const isReference = Number(digits) < 10 || Number(digits) <= context.groupsSoFar || /^[89]/.test(digits);
  return written && isReference ? { ...backreference(digits, context), length: written.length } : undefined;
}

export function readEscape(cursor: Cursor, inClass: boolean): Piece {
  const piece =
    applyRules(inClass ? INSIDE_CLASS : OUTSIDE_CLASS, cursor) ??
    applyRules(ANYWHERE, cursor) ??
    (inClass ? undefined : numberedReference(cursor)) ??
    applyRules(OCTAL, cursor);
  if (piece) return piece;
  const letter = matchAt(ESCAPED, cursor.source, cursor.at)?.[1] ?? '';
  return { ...letterEscape(letter, inClass, cursor.context), length: 1 + letter.length };
}
