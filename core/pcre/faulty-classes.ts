import type { PatternEdit } from '../syntax/edits.js';
import { classesInExtendedClass } from '../syntax/extended-class.js';
import { parsePattern, withFlags, type ParseOptions } from '../syntax/parse.js';
import type { Token } from '../syntax/token.js';

/**
 * PCRE2 10.45 to 10.47 lose part of a class that contains U+00FF, U+0100 and five or more ranges above U+7FFF, so that
 * `[À-ž，！？：；（）]` does not match Ł. PCRE2's pull request 841 fixes that. Here such a class is rewritten as the union of
 * its low half and its high half, neither of which triggers the bug.
 */

/**
 * Where a class is split. Ignoring case cannot bring the halves together: no character below this has another case
 * above U+7FFF, and none above has U+0100 as its other case.
 */
const HIGH_HALF = 0x180;
const MAY_LEAVE_LATIN_1 = /[^\0-\xff]|\\[xoN]\{|\\[4-7]/;

type CodeRange = [first: number, last: number];

interface CharacterClass {
  start: number;
  end: number;
  isNegated: boolean;
  ignoresCase: boolean;
  ranges: CodeRange[];
  /** Members such as `\d` and `[:alpha:]`, as they are written. */
  sets: string[];
}

export function splitFaultyClasses(source: string, parseOptions: ParseOptions): PatternEdit[] {
  if (!source.includes('[') || !MAY_LEAVE_LATIN_1.test(source)) return [];
  const { tokens } = parsePattern(source, parseOptions);
  return [
    ...faultyClasses(source, tokens).map((found) => ({ ...found, text: `(?[${asUnion(found)}])` })),
    ...tokens.flatMap((token) => splitOperands(source, token, parseOptions)),
  ];
}

/**
 * Does the same for the classes inside `(?[…])`, which the parser returns as one token. Spaces in them are ignored, as
 * under `(?xx)`.
 */
function splitOperands(source: string, token: Token, { version }: ParseOptions): PatternEdit[] {
  return classesInExtendedClass(source, token).flatMap(({ start, end }) => {
    const alone = withFlags(source.slice(start, end), 'xx');
    const { tokens } = parsePattern(alone, { version, ignoreCase: token.flags.includes('i') });
    return faultyClasses(alone, tokens).map((found) => ({ start, end, text: asUnion(found) }));
  });
}

function faultyClasses(source: string, tokens: Token[]): CharacterClass[] {
  const classes: CharacterClass[] = [];
  let opener = 0;
  for (const [index, { kind }] of tokens.entries()) {
    if (kind === 'class-open') opener = index;
    const found = kind === 'class-close' && readClass(source, tokens.slice(opener, index + 1));
    if (found && mayMeetBug(found)) classes.push(found);
  }
  return classes;
}

/**
 * Reads a class from its tokens, brackets included. Returns `undefined` for an invalid one, which PCRE2 will report.
 */
function readClass(source: string, tokens: Token[]): CharacterClass | undefined {
  const [opener, closer] = [tokens[0], tokens.at(-1)] as [Token, Token];
  const ranges: CodeRange[] = [];
  const sets: string[] = [];
  let unfinished: CodeRange | undefined;
  for (const { kind, code, start, end } of tokens) {
    if (kind === 'error' || (kind === 'set' && unfinished)) return undefined;
    if (kind === 'set') sets.push(source.slice(start, end));
    if (kind === 'range') unfinished = ranges.pop();
    if (code === undefined) continue;
    ranges.push([unfinished?.[0] ?? code, code]);
    unfinished = undefined;
  }
  if (unfinished) ranges.push(unfinished, [0x2d, 0x2d]);
  if (ranges.some(([first, last]) => first > last)) return undefined;
  const isNegated = source[opener.end - 1] === '^';
  return {
    start: opener.start,
    end: closer.end,
    isNegated,
    ignoresCase: opener.flags.includes('i'),
    ranges,
    sets,
  };
}

/**
 * Whether a class may trigger the bug. If case is ignored, U+0101 brings in U+0100, and one range can expand to many.
 */
function mayMeetBug({ ranges, ignoresCase }: CharacterClass): boolean {
  const countFrom = (code: number): number => ranges.filter(([, last]) => last >= code).length;
  const hasEdge = ranges.some(([first, last]) => first <= 0x101 && last >= 0x100);
  return hasEdge && (ignoresCase ? countFrom(HIGH_HALF) > 0 : countFrom(0x8000) >= 5);
}

/** The class as an operand of `(?[…])`. */
function asUnion({ ranges, sets, isNegated }: CharacterClass): string {
  const escaped = (code: number): string => `\\x{${code.toString(16)}}`;
  const between = (min: number, max: number): string =>
    ranges
      .filter(([first, last]) => first <= max && last >= min)
      .map(([first, last]) => `${escaped(Math.max(first, min))}-${escaped(Math.min(last, max))}`)
      .join('');
  const union = `([${between(0, HIGH_HALF - 1)}${sets.join('')}]+[${between(HIGH_HALF, Infinity)}])`;
  return isNegated ? `(!${union})` : union;
}
