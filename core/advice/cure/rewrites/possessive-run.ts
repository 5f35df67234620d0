import { asOpenRun, madePossessive, type Rewrite } from '../shapes.js';

/**
 * `(\w+\s?)*$` becomes `(\w++\s?)*$`.
 *
 * A possessive run lacks the ways that stop while the next character would still fit. They come after the way that
 * takes that character, so they can go if that way succeeds wherever they do.
 */
export const possessiveRun: Rewrite = (item, outline, prover) => {
  const run = asOpenRun(item, outline, 'greedy');
  if (!run || outline.isPinned(run)) return undefined;
  const turns = prover.automaton.turns.get(run) ?? [];
  const place = { at: run, given: [run.letters], before: run.min > 0 ? run.letters : undefined };

  const givesBack = turns.some(
    ({ leave }) => prover.isPossible({ ...place, later: leave }) && prover.mayFail({ at: run, way: leave }),
  );
  const isSafe =
    givesBack &&
    turns.every(({ again, leave }) => prover.isCovered({ ...place, later: leave, earlier: [again] }));
  return isSafe ? madePossessive(run, outline) : undefined;
};
