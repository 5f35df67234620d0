import type { Item } from '../../../syntax/tree.js';
import { overlap } from '../alphabet.js';
import type { Outline } from '../outline.js';
import { asRun, inRow, madePossessive, type Rewrite } from '../shapes.js';

/**
 * `"(?:\\.|[^"\\])*"` becomes `"(?:\\.|[^"\\])*+"`, which stores no backtracking point for each iteration.
 *
 * An iteration can match in only one way, so the loop can only give back whole iterations. The rest of the pattern
 * would then be tried before a character that starts an iteration, and the prover shows that it cannot match there.
 */
export const possessiveLoop: Rewrite = (loop, outline, prover) => {
  if (
    loop.type !== 'repetition' ||
    loop.mode !== 'greedy' ||
    loop.max !== Infinity ||
    loop.item.type !== 'group'
  )
    return undefined;
  const { letters, mayBeEmpty } = outline.openingOf([loop.item]);
  if (mayBeEmpty || outline.isPinned(loop) || !hasOneWay(loop.item, outline)) return undefined;
  const turns = prover.automaton.loopChoices.get(loop) ?? [];
  const isSafe =
    turns.length > 0 &&
    turns.every(({ leave }) => !prover.isPossible({ at: loop, later: leave, given: [letters] }));
  return isSafe ? madePossessive(loop, outline) : undefined;
};

function hasOneWay(item: Item, outline: Outline): boolean {
  const run = asRun(item, outline);
  if (run) return run.mode === 'possessive' || (run.min === run.max && run.item.type === 'character');
  if (item.type !== 'group') return item.type === 'character';
  if (item.kind !== 'plain' && item.kind !== 'capture')
    return item.kind !== 'other' && item.kind !== 'lookbehind';
  let taken = 0n;
  return item.alternatives.every((items) => {
    const { letters, mayBeEmpty } = outline.openingOf(items);
    const isApart = !mayBeEmpty && !overlap(letters, taken);
    taken |= letters;
    return isApart && inRow(items).every((own) => hasOneWay(own, outline));
  });
}
