import { insertion, type PatternEdit } from '../syntax/edits.js';
import { isCondition, varyingLookbehinds } from '../syntax/lookbehinds.js';
import type { ParseOptions } from '../syntax/parse.js';
import { splitFaultyClasses } from './faulty-classes.js';
import { mendLeadingLookaheads, mendPossessiveRepeats, NO_AUTO_POSSESS } from './optimiser-bugs.js';
import type { Workaround } from './workaround.js';

/** Bugs that PCRE2 has without its JIT too. */
export const LIBRARY_WORKAROUNDS: Workaround[] = [
  { edit: mendPossessiveRepeats },
  { edit: mendLeadingLookaheads },
  { since: '10.43', until: '10.45', edit: mendVaryingLookbehinds },
  { since: '10.45', until: '10.48', edit: splitFaultyClasses },
];

/**
 * Two bugs, items 12 and 13 in the change log of PCRE2 10.45. The `?` of `(?<=AB|CD?)` is wrongly made possessive. And
 * a lookbehind of varying length that is a condition can succeed although it ends too late; wrapping it in a lookahead
 * avoids that.
 */
function mendVaryingLookbehinds(source: string, parseOptions: ParseOptions): PatternEdit[] {
  const lookbehinds = varyingLookbehinds(source, parseOptions);
  if (lookbehinds.length === 0) return [];
  return [
    insertion(0, NO_AUTO_POSSESS),
    ...lookbehinds
      .filter(isCondition)
      .flatMap(({ start, end }) => [insertion(start, '(?='), insertion(end, ')')]),
  ];
}
