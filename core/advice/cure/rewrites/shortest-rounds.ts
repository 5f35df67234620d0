import { overlap } from '../alphabet.js';
import { asOpenRun, fieldOf, inRow, madeAtomic, requantified, type Rewrite } from '../shapes.js';

/**
 * `(.*\s)*end` becomes `((?>.*?\s))*end`.
 *
 * An iteration is a run that may be empty, and one separating character. Iterations that each stop at their first
 * separator reach every end that longer ones do. Either way the loop is left at an end only after all that lie beyond it
 * have failed, so the ends are tried in the same order.
 */
export const shortestRounds: Rewrite = (loop, outline) => {
  if (loop.type !== 'repetition' || loop.mode !== 'greedy' || loop.max !== Infinity || loop.min > 1)
    return undefined;
  const [first, separator, ...more] = inRow([loop.item]);
  const run = asOpenRun(first, outline, 'greedy', 'lazy');
  const letters = separator && outline.oneOf(separator);
  if (run?.min !== 0 || !letters || more.length > 0 || !overlap(letters, run.letters)) return undefined;
  const field = fieldOf(run, outline);
  if (!field || outline.isPinned(loop) || outline.hasVerbAround(loop)) return undefined;
  return {
    edits: madeAtomic(field, requantified(run, { mode: 'lazy' })),
    changedGroups: outline.capturesCutBy(loop),
  };
};
