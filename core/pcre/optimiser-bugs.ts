import { insertion, type PatternEdit } from '../syntax/edits.js';
import { isCondition } from '../syntax/lookbehinds.js';
import type { ParseOptions } from '../syntax/parse.js';
import { ancestorsOf, charactersIn, itemsIn, parseTree, type Item } from '../syntax/tree.js';

/** Workarounds for two optimisations that lose matches, in every version of PCRE2 up to 10.47 at least. */

export const NO_AUTO_POSSESS = '(*NO_AUTO_POSSESS)';

/**
 * PCRE2 makes a repeat possessive if what follows cannot match the same character. It wrongly believes that of these
 * pairs: `\S+\h` finds nothing in `a` and a no-break space, and `\R+\s` nothing in two line ends.
 */
const MISJUDGED_PAIRS: [RegExp, RegExp][] = [
  [/\\S/, /\\[hv]/],
  [/\\R\s*[*+?{]/, /\\s/],
  [/\\R/, /\(\*(?:CR|LF|CRLF|NUL|BSR_UNICODE)\)/],
];
const MAY_HAVE_ATOMIC_GROUP = /\(\?>|\(\*atomic:|\)\s*(?:\?|\{[\d, ]+\})\s*\+/;

export function mendPossessiveRepeats(source: string, parseOptions: ParseOptions): PatternEdit[] {
  const isAffected =
    MISJUDGED_PAIRS.some((pair) => pair.every((sign) => sign.test(source))) ||
    (MAY_HAVE_ATOMIC_GROUP.test(source) &&
      itemsIn(parseTree(source, parseOptions).root).some(hidesWhatFollows));
  return isAffected ? [insertion(0, NO_AUTO_POSSESS)] : [];
}

/** PCRE2 does not look past an atomic group with a branch that may be empty: `a+(?:bc)?+a` finds nothing in `aa`. */
function hidesWhatFollows(item: Item): boolean {
  const isAtomic =
    item.type === 'repetition'
      ? item.mode === 'possessive' && item.max < Infinity
      : item.type === 'group' && item.kind === 'atomic';
  const branches = (own: Item): boolean =>
    own.type === 'group' && (own.alternatives.length > 1 || own.parent?.type === 'repetition');
  return isAtomic && mayBeEmpty(item) && itemsIn(item).some(branches);
}

function mayBeEmpty(item: Item): boolean {
  if (item.type === 'repetition') return item.min === 0 || mayBeEmpty(item.item);
  return item.type === 'group'
    ? item.alternatives.some((items) => items.every(mayBeEmpty))
    : item.type === 'single';
}

const POSITIVE_LOOKAHEAD = /\((?:\?[=*]|\*(?:pla|napla|\w*positive_lookahead):)/;

/**
 * PCRE2 takes the first character of a match from a leading lookahead, and may then look for the same one again behind it.
 * `(?=a)b?a` finds nothing in `a` before 10.45, and `(?i)(?=a)b?A` in later versions too. An empty group before the
 * lookahead prevents that.
 */
export function mendLeadingLookaheads(source: string, parseOptions: ParseOptions): PatternEdit[] {
  if (!POSITIVE_LOOKAHEAD.test(source)) return [];
  const { root } = parseTree(source, parseOptions);
  const firstRead = charactersIn(root).find((character) => !ancestorsOf(character).some(readsNothing));
  return itemsIn(root).flatMap((item) => {
    if (item.type !== 'group' || !POSITIVE_LOOKAHEAD.test(item.opener) || isCondition(item)) return [];
    const [first] = charactersIn(item);
    const namesCharacter = first?.code !== undefined || first?.text.startsWith('[');
    return namesCharacter && item.start < (firstRead?.start ?? Infinity)
      ? [insertion(item.start, '(?:)')]
      : [];
  });
}

function readsNothing(item: Item): boolean {
  if (item.type === 'repetition') return item.max === 0;
  return item.type === 'group' && (item.kind.startsWith('look') || item.opener === '(?(DEFINE)');
}
