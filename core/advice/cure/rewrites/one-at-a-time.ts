import { overlap } from '../alphabet.js';
import { asOpenRun, inRow, isSimple, pinnedToLeast, type Rewrite } from '../shapes.js';

/**
 * `(\w+\s?)+\d` becomes `(\w\s?)+\d`.
 *
 * Everything else in the iteration is optional, and cannot start with a character of the run, so it matches nothing
 * inside a stretch of those characters. Iterations of one character therefore cross the stretch as the run does, and
 * backtrack through it in the same order, but by one path only.
 */
export const oneAtATime: Rewrite = (loop, outline) => {
  if (loop.type !== 'repetition' || loop.mode !== 'greedy' || loop.max !== Infinity || loop.min > 1)
    return undefined;
  if (!isSimple(loop.item) || outline.isPinned(loop) || outline.hasVerbAround(loop)) return undefined;
  const row = inRow([loop.item]);
  const [needed, ...more] = row.filter((item) => !outline.openingOf([item]).mayBeEmpty);
  const run = asOpenRun(needed, outline, 'greedy');
  if (run?.min !== 1 || more.length > 0) return undefined;

  const others = outline.openingOf(row.filter((item) => item !== run));
  if (overlap(others.letters, run.letters)) return undefined;
  return { edits: [pinnedToLeast(run, outline)], changedGroups: outline.capturesCutBy(loop) };
};
