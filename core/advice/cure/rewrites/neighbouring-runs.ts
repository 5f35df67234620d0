import { isSubset } from '../alphabet.js';
import { asOpenRun, asRun, pinnedToLeast, rowAfter, type Rewrite } from '../shapes.js';

/**
 * `.*.*:` becomes `.*:`, and `x+x+` becomes `x+x`.
 *
 * Suppose that a greedy run can match everything that the next run can. Any path on which the second run takes more
 * than its minimum ends where an earlier path ended, on which the first run took those characters. The rest of the
 * pattern has already failed there. The same holds for a lazy run that takes more than its minimum, if the next run can
 * match everything that it can.
 */
export const neighbouringRuns: Rewrite = (item, outline) => {
  const first = asRun(item, outline);
  const second = first && asRun(rowAfter(first)[0], outline);
  if (!first || !second || second.mode === 'possessive') return undefined;
  if (outline.isPinned({ start: first.start, end: second.end }) || outline.hasVerbAround(first))
    return undefined;

  if (
    asOpenRun(first, outline, 'greedy') &&
    second.max > second.min &&
    isSubset(second.letters, first.letters)
  )
    return { edits: [pinnedToLeast(second, outline)] };
  if (
    first.mode === 'lazy' &&
    first.max > first.min &&
    second.max === Infinity &&
    isSubset(first.letters, second.letters)
  )
    return { edits: [pinnedToLeast(first, outline)] };
  return undefined;
};
