import type { ParseOptions } from './parse.js';
import { ancestorsOf, itemsIn, parseTree, type Group, type Item } from './tree.js';

/** Finds lookbehinds, and works out whether their length is fixed. */

const MAY_LOOK_BEHIND = /\(\?<[=!*]|lb:|lookbehind:/;

/** The items that count towards a lookbehind's length, each with that lookbehind. */
function measuredItems(source: string, parseOptions?: ParseOptions): { item: Item; lookbehind: Group }[] {
  if (!MAY_LOOK_BEHIND.test(source)) return [];
  const isLookaround = (holder: Item): holder is Group =>
    holder.type === 'group' && holder.kind.startsWith('look');
  return itemsIn(parseTree(source, parseOptions).root).flatMap((item) => {
    const nearest = ancestorsOf(item).find(isLookaround);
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

/** Whether a lookaround is the test of a conditional group, as in `(?(?<=a)b|c)`. */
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

/** Whether a lookbehind can be over 255 characters long, which no version of PCRE2 accepts. */
export function hasEndlessLookbehind(source: string): boolean {
  return measuredItems(source).some(({ item }) =>
    item.type === 'repetition'
      ? item.max > 255 && item.min < item.max
      : item.type === 'single' && item.text === '\\X',
  );
}
