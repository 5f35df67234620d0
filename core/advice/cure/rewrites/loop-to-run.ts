import { writeQuantifier } from '../../../syntax/quantifier.js';
import { charactersIn, itemsIn, type Item, type Repetition } from '../../../syntax/tree.js';
import type { Letters } from '../alphabet.js';
import type { Outline } from '../outline.js';
import { isSimple, type Change, type Rewrite } from '../shapes.js';
import { writeUnion } from '../write-class.js';

/**
 * `(.*)+` becomes `(.*)`, and `(.*\n?)*` becomes `([^\r]*)`.
 *
 * If every character that an iteration can contain is also a whole iteration by itself, the loop matches any run of
 * those characters. It stops at a position only after every further iteration has failed, and one of those leads to the
 * next position. So it tries positions from the farthest one backwards, just as a run does. An empty iteration ends a
 * loop, so matching empty text must be the last thing that an iteration tries.
 */
export const loopToRun: Rewrite = (loop, outline) => {
  if (loop.type !== 'repetition' || loop.mode !== 'greedy' || loop.max !== Infinity || loop.min > 1)
    return undefined;
  const { item } = loop;
  const inside = itemsIn(item);
  if (
    outline.oneOf(item) !== undefined ||
    inside.some((own) => own.type === 'repetition' && own.mode === 'possessive')
  )
    return undefined;
  if (!isSimple(item) || inside.some((own) => own.type === 'repetition' && own.max === 0)) return undefined;

  const all = charactersIn(item).reduce((letters, own) => letters | outline.alphabet.lettersOf(own), 0n);
  const { mayBeEmpty } = outline.openingOf([item]);
  if (all === 0n || aloneIn([item], outline) !== all) return undefined;
  if (mayBeEmpty && !inside.every((own) => triesEmptyLast(own, outline))) return undefined;
  return asOneRun(loop, mayBeEmpty ? 0 : loop.min, outline);
};

/**
 * `(.|\n)*?` becomes `([^\r]*?)`.
 *
 * Each iteration is one character, so the loop tries the same positions in the same order as a run. PCRE2 stores a
 * backtracking point for each iteration of a group, but none for the characters of a run.
 */
export const groupToRun: Rewrite = (loop, outline) => {
  if (loop.type !== 'repetition' || loop.max !== Infinity || loop.item.type !== 'group') return undefined;
  return outline.oneOf(loop.item) !== undefined && isSimple(loop.item)
    ? asOneRun(loop, loop.min, outline)
    : undefined;
};

/** Replaces a loop by a run of its characters. Its capturing groups keep their numbers, as they now enclose the run. */
function asOneRun(loop: Repetition, min: number, outline: Outline): Change | undefined {
  const characters = charactersIn(loop);
  const united = writeUnion(characters, outline.alphabet);
  const isGroupAlready = outline.oneOf(loop.item) !== undefined;
  if (outline.isPinned(loop) || outline.hasVerbAround(loop) || (united === undefined && isGroupAlready))
    return undefined;

  const groups = outline.capturesCutBy(loop);
  const character = united ?? `(?>${[...new Set(characters.map(({ text }) => text))].join('|')})`;
  const run = character + writeQuantifier({ ...loop, min }, loop.flags);
  const text = groups.map(({ opener }) => opener).join('') + run + ')'.repeat(groups.length);
  return { edits: [{ start: loop.start, end: loop.end, text }], changedGroups: groups };
}

/** The letters of which a single character is a complete match of these items. */
function aloneIn(items: Item[], outline: Outline): Letters {
  const needed = items.filter((item) => !outline.openingOf([item]).mayBeEmpty);
  const aloneInOne = (item: Item): Letters => {
    if (item.type === 'character') return outline.alphabet.lettersOf(item);
    if (item.type === 'group')
      return item.alternatives.reduce((letters, own) => letters | aloneIn(own, outline), 0n);
    const mayBeOneRound =
      item.type === 'repetition' && (item.min <= 1 || outline.openingOf([item.item]).mayBeEmpty);
    return mayBeOneRound ? aloneInOne(item.item) : 0n;
  };
  return needed.length > 1
    ? 0n
    : (needed[0] ? needed : items).reduce((letters, item) => letters | aloneInOne(item), 0n);
}

function triesEmptyLast(item: Item, outline: Outline): boolean {
  if (item.type === 'repetition') return item.mode === 'greedy';
  return (
    item.type !== 'group' || item.alternatives.slice(0, -1).every((own) => !outline.openingOf(own).mayBeEmpty)
  );
}
