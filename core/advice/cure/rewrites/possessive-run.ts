import { asRun, madePossessive, type Rewrite } from '../shapes.js';

/**
 * `(\w+\s?)*$` becomes `(\w++\s?)*$`, and `(\d{1,3},?)+$` becomes `(\d{1,3}+,?)+$`.
 *
 * A possessive repeat never gives characters back. That is safe if, wherever a shorter repeat leads to a match, taking
 * one more character does too, because PCRE2 tries that first.
 */
export const possessiveRun: Rewrite = (item, outline, prover) => {
  const run = asRun(item, outline);
  if (run?.mode !== 'greedy' || run.max === run.min || run.max === 1 || outline.isPinned(run))
    return undefined;
  const turns = prover.automaton.loopChoices.get(run) ?? [];
  const place = { at: run, given: [run.letters], before: run.min > 0 ? run.letters : undefined };

  const givesBack = turns.some(
    ({ leave }) => prover.isPossible({ ...place, later: leave }) && prover.mayFail({ at: run, path: leave }),
  );
  const isSafe =
    givesBack &&
    turns.every(({ again, leave }) => prover.isCovered({ ...place, later: leave, earlier: [again] }));
  return isSafe ? madePossessive(run, outline) : undefined;
};
