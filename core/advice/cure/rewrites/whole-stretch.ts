import { ancestorsOf, type Repetition } from '../../../syntax/tree.js';
import { overlap, type Letters } from '../alphabet.js';
import type { Outline } from '../outline.js';
import type { Prover } from '../prover.js';
import { isSimple, madePossessive, requantified, rowAfter, soleRunIn, type Rewrite } from '../shapes.js';

/**
 * `(\w{1,63}\.?){1,127}$` becomes `(\w{1,63}+\.?){1,127}$`, and `([a-z]{2,4})+$` becomes `([a-z]{2,}+)+$`.
 *
 * Everything else in the iteration is optional. Neither that nor the rest of the pattern can start with a character of
 * the run, so a path that leads to a match crosses each stretch of those characters to its end. If the run may be one
 * character long, its greediest path does so, and in the fewest iterations. Otherwise iterations of `m` to `n` characters
 * can do so exactly if the stretch has at least `m`, provided that no length between `n` and `2m` is left out.
 */
export const wholeStretch: Rewrite = (loop, outline, prover) => {
  if (loop.type !== 'repetition' || loop.mode === 'possessive' || loop.max < 2 || loop.min > 1)
    return undefined;
  if (!isSimple(loop.item) || outline.isPinned(loop) || outline.hasVerbAround(loop)) return undefined;
  const run = soleRunIn(loop, outline);
  if (!run || run.mode === 'possessive' || run.max === run.min) return undefined;
  if (mayEndBefore(run.letters, loop, outline, prover)) return undefined;

  if (run.min === 1 && run.mode === 'greedy') return madePossessive(run, outline);
  if (loop.max !== Infinity || 2 * run.min > run.max + 1) return undefined;
  return {
    edits: [requantified(run, { max: Infinity, mode: 'possessive' })],
    changedGroups: outline.capturesCutBy(loop),
  };
};

/** Whether a match may leave the loop before one of these letters. */
function mayEndBefore(letters: Letters, loop: Repetition, outline: Outline, prover: Prover): boolean {
  const turns = prover.automaton.loopChoices.get(loop) ?? [];
  if (turns.length > 0)
    return turns.some(({ leave }) => prover.isPossible({ at: loop, later: leave, given: [letters] }));
  // The automaton does not spell out a loop with large bounds, so look at the next item alone. In a lookbehind, paths
  // start at different positions.
  if (ancestorsOf(loop).some((holder) => holder.type === 'group' && holder.kind === 'lookbehind'))
    return true;
  const [next] = rowAfter(loop);
  const isEnd = next?.type === 'single' && ['$', '\\z', '\\Z'].includes(next.text);
  const following = isEnd ? outline.alphabet.newline : next && outline.oneOf(next);
  return outline.called.length > 0 || following === undefined || overlap(following, letters);
}
