import { insertion, type PatternEdit } from '../syntax/edits.js';
import { isCondition, varyingLookbehinds } from '../syntax/lookbehinds.js';
import type { ParseOptions } from '../syntax/parse.js';
import { splitFaultyClasses } from './faulty-classes.js';
import type { Workaround } from './workaround.js';

/** Bugs that PCRE2 has without its JIT too. */
export const LIBRARY_WORKAROUNDS: Workaround[] = [
  { since: '10.43', until: '10.45', edit: mendVaryingLookbehinds },
  { since: '10.45', until: '10.48', edit: splitFaultyClasses },
];

/**
 * Items 12 and 13 in the change log of 10.45. The `?` of `(?<=AB|CD?)` is wrongly made possessive. And as a
 * condition, a lookbehind of varying length may hold although it ends too late; inside a lookahead it does not.
 */
function mendVaryingLookbehinds(source: string, parseOptions: ParseOptions): PatternEdit[] {
  const lookbehinds = varyingLookbehinds(source, parseOptions);
  if (lookbehinds.length === 0) return [];
  return [
    insertion(0, '(*NO_AUTO_POSSESS)'),
    ...lookbehinds
      .filter(isCondition)
      .flatMap(({ start, end }) => [insertion(start, '(?='), insertion(end, ')')]),
  ];
}
