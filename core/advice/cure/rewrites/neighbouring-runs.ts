import { isSubset } from '../alphabet.js';
import { asOpenRun, asRun, pinnedToLeast, rowAfter, type Rewrite } from '../shapes.js';

/**
 * `.*.*:` becomes `.*:`, and `x+x+` becomes `x+x`.
 *
 * If a greedy run can take all that the run after it can, a way in which the second takes more than it must ends
 * where an earlier way has ended, in which the first took those characters. What follows has failed there already.
 * The same holds for a lazy run that takes more than it must, if the run after it can take all that it can.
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
