import type { PatternEdit } from '../syntax/edits.js';
import { classesInExtendedClass } from '../syntax/extended-class.js';
import { parsePattern, withFlags, type ParseOptions } from '../syntax/parse.js';
import type { Token } from '../syntax/token.js';

/**
 * PCRE2 10.45 to 10.47 lose part of a class that holds U+00FF, U+0100 and five or more ranges above U+7FFF, so that
 * `[À-ž，！？：；（）]` does not match Ł. Its pull request 841 mends that. Here such a class is written as the union of
 * its low and its high half, neither of which can meet the bug.
 */

/** No character below this has another case above U+7FFF, and none from here on has one in U+0100. */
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

/** For the classes inside `(?[…])`, which the parser takes as one token. They are read as under `(?xx)`. */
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

/** Takes the tokens from one bracket to the other. An invalid class is left as it is, for PCRE2 to report. */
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

/** U+0101 is the other case of U+0100, and the other cases of a single range may make many ranges. */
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
