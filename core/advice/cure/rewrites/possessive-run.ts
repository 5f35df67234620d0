import { asOpenRun, madePossessive, type Rewrite } from '../shapes.js';

/**
 * `(\w+\s?)*$` becomes `(\w++\s?)*$`.
 *
 * A possessive run cuts off the paths that stop although the next character would fit. PCRE2 tries those after the path
 * that takes that character, so they are redundant if that path matches wherever they do.
 */
export const possessiveRun: Rewrite = (item, outline, prover) => {
  const run = asOpenRun(item, outline, 'greedy');
  if (!run || outline.isPinned(run)) return undefined;
  const turns = prover.automaton.loopChoices.get(run) ?? [];
  const place = { at: run, given: [run.letters], before: run.min > 0 ? run.letters : undefined };

  const givesBack = turns.some(
    ({ leave }) => prover.isPossible({ ...place, later: leave }) && prover.mayFail({ at: run, way: leave }),
  );
  const isSafe =
    givesBack &&
    turns.every(({ again, leave }) => prover.isCovered({ ...place, later: leave, earlier: [again] }));
  return isSafe ? madePossessive(run, outline) : undefined;
};
