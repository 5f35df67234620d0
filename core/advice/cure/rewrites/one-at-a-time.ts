import { asOpenRun, isSimple, pinnedToLeast, soleRunIn, type Rewrite } from '../shapes.js';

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
  const run = asOpenRun(soleRunIn(loop, outline), outline, 'greedy');
  if (run?.min !== 1) return undefined;
  return { edits: [pinnedToLeast(run, outline)], changedGroups: outline.capturesCutBy(loop) };
};
