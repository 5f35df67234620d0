import type { ParseOptions } from './parse.js';
import { holdersOf, itemsIn, parseTree, type Group, type Item } from './tree.js';

/** What decides the length of a pattern's lookbehinds. */

const MAY_LOOK_BEHIND = /\(\?<[=!*]|lb:|lookbehind:/;

/** The items whose length is part of a lookbehind's, each with that lookbehind. */
function measuredItems(source: string, parseOptions?: ParseOptions): { item: Item; lookbehind: Group }[] {
  if (!MAY_LOOK_BEHIND.test(source)) return [];
  const isLookaround = (holder: Item): holder is Group =>
    holder.type === 'group' && holder.kind.startsWith('look');
  return itemsIn(parseTree(source, parseOptions).root).flatMap((item) => {
    const nearest = holdersOf(item).find(isLookaround);
    return nearest?.kind === 'lookbehind' ? [{ item, lookbehind: nearest }] : [];
  });
}

/**
 * The lookbehinds whose length may vary, which PCRE2 takes from 10.43 on. `(?<=a|bc)` is not one: each of its
 * alternatives has a fixed length.
 */
export function varyingLookbehinds(source: string, parseOptions?: ParseOptions): Group[] {
  const varying = measuredItems(source, parseOptions).filter(({ item }) => mayVary(item));
  return [...new Set(varying.map(({ lookbehind }) => lookbehind))];
}

/** As in `(?(?<=a)b|c)`. */
export function isCondition({ parent, start }: Group): boolean {
  return parent?.type === 'group' && parent.opener === '(?' && parent.token?.end === start;
}

function mayVary(item: Item): boolean {
  switch (item.type) {
    case 'character':
      return false;
    case 'repetition':
      return item.min < item.max;
    case 'group':
      return !item.kind.startsWith('look') && (item.alternatives.length > 1 || item.opener.startsWith('(?('));
    case 'single':
      return ['set', 'backreference', 'recursion'].includes(item.token.kind);
  }
}

/** Whether a lookbehind holds what no version of PCRE2 takes there. */
export function hasEndlessLookbehind(source: string): boolean {
  return measuredItems(source).some(({ item }) =>
    item.type === 'repetition'
      ? item.max > 255 && item.min < item.max
      : item.type === 'single' && item.text === '\\X',
  );
}
