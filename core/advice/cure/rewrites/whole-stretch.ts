import { overlap } from '../alphabet.js';
import { asRun, inRow, isSimple, requantified, type Rewrite } from '../shapes.js';

/**
 * `([a-z]{2,4})+$` becomes `([a-z]{2,}+)+$`.
 *
 * Everything else in the iteration is optional. Neither that nor the rest of the pattern can start with a character of
 * the run, so a path that leads to a match crosses each stretch of those characters to its end. Iterations of `m` to `n`
 * characters can do so exactly if the stretch has at least `m`, provided that no length between `n` and `2m` is left out.
 */
export const wholeStretch: Rewrite = (loop, outline, prover) => {
  if (loop.type !== 'repetition' || loop.mode === 'possessive' || loop.max !== Infinity || loop.min > 1)
    return undefined;
  if (!isSimple(loop.item) || outline.isPinned(loop) || outline.hasVerbAround(loop)) return undefined;
  const row = inRow([loop.item]);
  const [needed, ...more] = row.filter((item) => !outline.openingOf([item]).mayBeEmpty);
  const run = asRun(needed, outline);
  if (
    !run ||
    more.length > 0 ||
    run.mode === 'possessive' ||
    run.max === run.min ||
    2 * run.min > run.max + 1
  )
    return undefined;

  const others = outline.openingOf(row.filter((item) => item !== run));
  const turns = prover.automaton.loopChoices.get(loop) ?? [];
  const mayStopInside = turns.some(({ leave }) =>
    prover.isPossible({ at: loop, later: leave, given: [run.letters] }),
  );
  if (overlap(others.letters, run.letters) || turns.length === 0 || mayStopInside) return undefined;
  return {
    edits: [requantified(run, { max: Infinity, mode: 'possessive' })],
    changedGroups: outline.capturesCutBy(loop),
  };
};
