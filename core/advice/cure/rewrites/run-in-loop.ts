import { insertion } from '../../../syntax/edits.js';
import { writeQuantifier } from '../../../syntax/quantifier.js';
import { overlap } from '../alphabet.js';
import { isSimple, type Rewrite } from '../shapes.js';

/**
 * `'([^']|'')*'` becomes `'([^']++|'')*'`, which stores one backtracking point for a whole stretch.
 *
 * Before a character of the class, no other alternative can match, and the prover shows that leaving the loop succeeds
 * only where another iteration does. So the loop takes such a stretch to its end, as the possessive run does.
 */
export const runInLoop: Rewrite = (loop, outline, prover) => {
  if (loop.type !== 'repetition' || loop.mode !== 'greedy' || loop.max !== Infinity || loop.min > 1)
    return undefined;
  const group = loop.item;
  if (group.type !== 'group' || !isSimple(group) || outline.isPinned(loop)) return undefined;
  const turns = prover.automaton.loopChoices.get(loop) ?? [];
  if (turns.length === 0 || outline.openingOf([group]).mayBeEmpty) return undefined;

  for (const items of group.alternatives) {
    const [only, ...more] = items;
    if (only?.type !== 'character' || only.code !== undefined || more.length > 0) continue;
    const letters = outline.alphabet.lettersOf(only);
    if (group.alternatives.some((own) => own !== items && overlap(outline.openingOf(own).letters, letters)))
      continue;
    if (
      !turns.every(({ again, leave }) =>
        prover.isCovered({ at: loop, later: leave, earlier: [again], given: [letters] }),
      )
    )
      continue;
    const quantifier = writeQuantifier({ min: 1, max: Infinity, mode: 'possessive' }, only.flags);
    return { edits: [insertion(only.end, quantifier)], changedGroups: outline.capturesCutBy(loop) };
  }
  return undefined;
};
