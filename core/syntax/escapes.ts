import { applyRules, invalid, matchAt, means, type Meaning, type Piece, type Rule } from './token.js';
import {
  ANCHOR_ESCAPES,
  CHARACTER_ESCAPES,
  PROPERTIES,
  SEQUENCE_ESCAPES,
  SET_ESCAPES,
} from './vocabulary.js';
import { lookUp, nameCharacter, nameCodePoint, nameGroup } from './vocabulary.js';

/** Everything that starts with a backslash. */

function codePoint(radix: number): Rule[1] {
  return ([, digits = '']) => ({
    kind: 'escape',
    text: nameCodePoint(Number.parseInt(digits || '0', radix)),
  });
}

function backreference([, ...references]: string[]): Meaning {
  return { kind: 'backreference', text: `the text that ${nameGroup(references.join(''))} captured, again` };
}

export function recursion([, ...references]: string[]): Meaning {
  return { kind: 'recursion', text: `${nameGroup(references.join(''))}, matched again from here` };
}

function property([, letter, caret, braced, single]: string[]): Meaning {
  const name = braced ?? single;
  const member = lookUp(PROPERTIES, name) ?? `a character with the Unicode property ${name}`;
  const negated = (letter === 'P') !== (caret === '^');
  return { kind: 'set', text: negated ? `any character but ${member}` : member };
}

const ANYWHERE: Rule[] = [
  [/\\Q/y, means('quote', 'what follows is plain text, up to \\E')],
  [/\\E/y, means('quote', 'ends the plain text')],
  [/\\[xo]\{[ \t]*([\da-fA-F]+)[ \t]*\}/y, (found) => codePoint(found[0][1] === 'x' ? 16 : 8)(found)],
  [/\\N\{U\+([\da-fA-F]+)\}/y, codePoint(16)],
  [/\\(?:x\{[\da-fA-F]*|o|N\{U\+)/y, () => invalid('an unfinished character code, as in \\x{20AC}')],
  [/\\x([\da-fA-F]{0,2})/y, codePoint(16)],
  [/\\(0[0-7]{0,2})/y, codePoint(8)],
  [/\\c([ -~])/y, ([, key]) => ({ kind: 'escape', text: `the control character Ctrl+${key}` })],
  [/\\([pP])(?:\{(\^?)([\w &=:-]+)\}|([A-Za-z]))/y, property],
  [/\\[pP](?:\{[\w^]*)?/y, () => invalid('an unfinished Unicode property, as in \\p{L}')],
  [
    /\\[cCFlLuU]/y,
    ([escape]) => invalid(`${escape} cannot be used here`, escape === '\\F' ? 'unknown_escape' : undefined),
  ],
  [/\\$/y, () => invalid('a backslash with nothing after it')],
];

const OUTSIDE_CLASS: Rule[] = [
  [/\\g(?:\{ *([+-]?[\w\x80-\uffff]+) *\}|([+-]?\d+))/y, backreference],
  [/\\k(?:<([\w\x80-\uffff]+)>|'([\w\x80-\uffff]+)'|\{ *([\w\x80-\uffff]+) *\})/y, backreference],
  [/\\g(?:<([+-]?[\w\x80-\uffff]+)>|'([+-]?[\w\x80-\uffff]+)')/y, recursion],
  [/\\[gk]/y, () => invalid('an unfinished reference to a group, as in \\k<name>')],
];

const INSIDE_CLASS: Rule[] = [
  [/\\b/y, means('escape', 'a backspace character')],
  [/\\([89g])/y, ([, character = '']) => ({ kind: 'escape', text: nameCharacter(character) })],
  [/\\N(?!\{U\+)/y, () => invalid('\\N cannot stand inside square brackets')],
];

const OCTAL: Rule[] = [[/\\([0-7]{1,3})/y, codePoint(8)]];
const NUMBER = /\\([1-9]\d*)/y;
const ESCAPED = /\\([^])/uy;

function letterEscape(character: string, inClass: boolean): Meaning {
  const tables = {
    set: { ...SET_ESCAPES, ...(inClass ? {} : SEQUENCE_ESCAPES) },
    escape: CHARACTER_ESCAPES,
    anchor: inClass ? {} : ANCHOR_ESCAPES,
  };
  for (const kind of ['set', 'escape', 'anchor'] as const) {
    const text = lookUp(tables[kind], character);
    if (text) return { kind, text };
  }
  return /[A-Za-z]/.test(character)
    ? invalid(`\\${character} has no meaning${inClass ? ' inside square brackets' : ''}`, 'unknown_escape')
    : { kind: 'escape', text: nameCharacter(character) };
}

/** `\12` is a backreference if twelve groups have been opened before it, and otherwise an octal code. */
function numberedReference(source: string, at: number, groupsSoFar: number): Piece | undefined {
  const found = matchAt(NUMBER, source, at);
  const digits = found?.[1] ?? '';
  const isReference = Number(digits) < 10 || Number(digits) <= groupsSoFar || /^[89]/.test(digits);
  return found && isReference ? { ...backreference(found), length: found[0].length } : undefined;
}

export function readEscape(
  source: string,
  at: number,
  place: { inClass: boolean; groupsSoFar: number },
): Piece {
  const piece =
    applyRules(place.inClass ? INSIDE_CLASS : OUTSIDE_CLASS, source, at) ??
    applyRules(ANYWHERE, source, at) ??
    (place.inClass ? undefined : numberedReference(source, at, place.groupsSoFar)) ??
    applyRules(OCTAL, source, at);
  if (piece) return piece;
  const character = matchAt(ESCAPED, source, at)?.[1] ?? '';
  return { ...letterEscape(character, place.inClass), length: 1 + character.length };
}
