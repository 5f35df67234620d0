import { insertion } from '../../../syntax/edits.js';
import type { Item } from '../../../syntax/tree.js';
import { withoutPreamble, type Rewrite } from '../shapes.js';

/**
 * `^(.*)-(.*)\.mp3$` becomes `^(?:(?![\s\S]*?\.mp3$)(*COMMIT)(*F))?(.*)-(.*)\.mp3$`.
 *
 * Every match ends like the pattern does. If no such ending lies ahead, neither this attempt nor a later one can match, so
 * the search is over. Otherwise the guard matches nothing. It helps only on subjects that lack the ending. The
 * ending is copied, so it stops at an item under other flags. A recursion would run the guard in the middle of a match.
 */
export const endingGuard: Rewrite = (root, outline) => {
  if (root !== outline.root || root.alternatives.length > 1) return undefined;
  if (outline.verbs.length > 0 || outline.referenced.length > 0) return undefined;
  const items = withoutPreamble(root.alternatives.flat());
  const first = items[isStart(items[0]) ? 1 : 0];
  const ending = first && endingOf(items, first.flags);
  if (!first || !ending?.hasCharacter) return undefined;
  return { edits: [insertion(first.start, `(?:(?![\\s\\S]*?${ending.text})(*COMMIT)(*F))?`)] };
};

/** A pattern without repetitions that matches the end of whatever some items match. */
interface Ending {
  text: string;
  hasCharacter: boolean;
  /** It matches all of that text, so the ending of the items before can be put in front of it. */
  isWhole: boolean;
}

const UNKNOWN: Ending = { text: '', hasCharacter: false, isWhole: false };

function isStart(item: Item | undefined): boolean {
  return item?.type === 'single' && ['^', '\\A'].includes(item.text);
}

function endingOf(items: Item[], flags: string): Ending {
  let ending: Ending = { ...UNKNOWN, isWhole: true };
  for (const item of items.toReversed()) {
    if (!ending.isWhole) break;
    const { text, hasCharacter, isWhole } = item.flags === flags ? endingOfOne(item, flags) : UNKNOWN;
    ending = { text: text + ending.text, hasCharacter: hasCharacter || ending.hasCharacter, isWhole };
  }
  return ending;
}

function endingOfOne(item: Item, flags: string): Ending {
  if (item.type === 'character') return { text: item.text, hasCharacter: true, isWhole: true };
  if (item.type === 'single')
    return ['$', '\\z', '\\Z', '\\b'].includes(item.text)
      ? { ...UNKNOWN, text: item.text, isWhole: true }
      : UNKNOWN;
  if (item.type === 'repetition')
    return item.min > 0 ? { ...endingOfOne(item.item, flags), isWhole: false } : UNKNOWN;
  if (item.kind !== 'plain' && item.kind !== 'capture') return UNKNOWN;
  const endings = item.alternatives.map((items) => endingOf(items, flags));
  return {
    text: `(?:${endings.map(({ text }) => text).join('|')})`,
    hasCharacter: endings.every(({ hasCharacter }) => hasCharacter),
    isWhole: endings.every(({ isWhole }) => isWhole),
  };
}
