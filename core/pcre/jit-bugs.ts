import { insertion, type PatternEdit } from '../syntax/edits.js';
import { varyingLookbehinds } from '../syntax/lookbehinds.js';
import { parsePattern, type ParseOptions } from '../syntax/parse.js';
import { ancestorsOf, itemsIn, parseTree, type Group, type Item } from '../syntax/tree.js';
import type { Workaround } from './workaround.js';

/** Bugs that only PCRE2's JIT has. `test/unit/jit.fuzz.test.ts` looks for more. */
export const JIT_WORKAROUNDS: Workaround[] = [
  // `(?>a+|a){2}` finds a match in "aaa" on 10.42, and not on 10.32 or 10.44.
  { since: '10.33', until: '10.44', edit: noJitWith(/\|/, /\(\?>|\(\*atomic:/) },
  // A possessive group keeps what it captured in a failed attempt: `(b)*+x|c` sets group 1 in "bc" on 10.42.
  { until: '10.44', edit: noJitWith(/\((?![?*])|\(\?P?[<']\w/, /\)(?:[*+]|\{\d+,\})\+/) },
  // `(ab|a)c*b` finds no match in "ab" on 10.42.
  { until: '10.44', edit: mendEarlyFailing },
  // `(CHAN|LINE)[ab]{0,2}` finds no match in "LINE": PCRE2's issue 874.
  { since: '10.45', until: '10.48', edit: noJitWith(/\[/, /\{[\s0]*,\s*\d/) },
  // `(\w+(*PRUNE)|).{2,}|` finds "ab" in "aab", by backtracking past the verb.
  { edit: noJitIf(hasRiskyVerb) },
  // `(?<=\bcats?\b).` matches in "catalog": PCRE2's issues 358 and 974.
  {
    since: '10.43',
    edit: noJitIf((source, parseOptions) => varyingLookbehinds(source, parseOptions).some(misleadsJit)),
  },
  // A call that keeps groups can crash the process: `((\w++(?1(2))c|[ab]{2,})++)*b` does on "aab".
  { since: '10.47', edit: noJitWith(/\(\?(?:R|[+-]?\d+|(?:&|P>)[^()]+)\(/) },
];

const NO_JIT = '(*NO_JIT)';

/** The same pattern, for the interpreter to run. */
export function onInterpreter(source: string): string {
  return NO_JIT + source;
}

/** A workaround that turns the JIT off for the affected patterns, so that the interpreter runs them. */
function noJitIf(isAffected: (source: string, parseOptions: ParseOptions) => boolean): Workaround['edit'] {
  return (source, parseOptions) => (isAffected(source, parseOptions) ? [insertion(0, NO_JIT)] : []);
}

function noJitWith(...signs: RegExp[]): Workaround['edit'] {
  return noJitIf((source) => signs.every((sign) => sign.test(source)));
}

/**
 * As an optimisation, the JIT remembers how far a pattern's first `*` or `+` got, and fails it at once at any earlier
 * position. That is wrong after alternatives of different lengths, because a shorter one leads back to such a position.
 * After an optional character the JIT remembers the exact range instead. So an optional character that never matches is
 * inserted after the alternatives.
 */
function mendEarlyFailing(source: string, parseOptions: ParseOptions): PatternEdit[] {
  if (!source.includes('|') || !source.includes(')')) return [];
  const items = itemsIn(parseTree(source, parseOptions).root);
  const lastLoop = items.findLast((item) => item.type === 'repetition' && item.max === Infinity);
  const needsEdit = (item: Item): boolean => {
    const group = item.type === 'repetition' && item.min === item.max ? item.item : item;
    return (
      isPlainGroup(group) && item.end <= (lastLoop?.start ?? -1) && mayDifferInLength(group.alternatives)
    );
  };
  const isAlwaysEntered = (holder: Item): boolean =>
    holder.type === 'repetition' ? holder.min > 0 : isPlainGroup(holder);
  // One inserted character is enough for the rest of its sequence.
  return items
    .filter(isPlainGroup)
    .filter((group) => ancestorsOf(group).every(isAlwaysEntered))
    .flatMap(({ alternatives }) => alternatives.flatMap((sequence) => sequence.find(needsEdit) ?? []))
    .map(({ end }) => insertion(end, '[^\\s\\S]?'));
}

function isPlainGroup(item: Item): item is Group {
  return item.type === 'group' && ['plain', 'capture', 'atomic'].includes(item.kind);
}

function mayDifferInLength(alternatives: Item[][]): boolean {
  const isLikeFirst = (items: Item[]): boolean =>
    items.length === alternatives[0]?.length && items.every(({ type }) => type === 'character');
  return alternatives.length > 1 && !alternatives.every(isLikeFirst);
}

/**
 * Whether a pattern has a backtracking verb. The common idiom `…(*SKIP)(*FAIL)|…` is safe, if it is outside all groups
 * and nothing is lazy.
 */
function hasRiskyVerb(source: string, parseOptions: ParseOptions): boolean {
  if (!/\(\*(?:COMMIT|PRUNE|SKIP|THEN)/.test(source)) return false;
  if (/\(\*(?:COMMIT|PRUNE|SKIP(?!\)\(\*F)|THEN)/.test(source)) return true;
  const { tokens } = parsePattern(source, parseOptions);
  return tokens.some(({ kind, depth, repeat }) => (kind === 'verb' && depth > 0) || repeat?.mode === 'lazy');
}

/**
 * Inside a lookbehind of varying length, the JIT mistakes the lookbehind's end for the end of the subject. That breaks
 * an anchor, a lookahead or a recursion there. Backtracking into a non-atomic lookbehind can also crash (PCRE2's pull
 * request 912).
 */
function misleadsJit(lookbehind: Group): boolean {
  const maySeePastEnd = (item: Item): boolean =>
    item.type === 'single' || (item.type === 'group' && ['lookahead', 'other'].includes(item.kind));
  return /<\*|naplb|non_atomic/.test(lookbehind.opener) || itemsIn(lookbehind).some(maySeePastEnd);
}
