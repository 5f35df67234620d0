import { applyEdits, insertion } from '../../syntax/edits.js';
import { charactersIn, covers, type Group, type Item, type Range } from '../../syntax/tree.js';
import { probe, type SlowSearch } from './probe.js';

const STEPS = 150_000;

/** Whether the hotspot has a lone dot, as `(\w+.)+` does, and the pattern is quick on this subject with `\.` for that. */
export function isDotMeantAsText(slow: SlowSearch, root: Group, hotspot: Range): boolean {
  const dots = charactersIn(root).filter(
    (item) =>
      item.text === '.' &&
      covers(hotspot, item) &&
      item.parent?.type === 'group' &&
      isAmongOthers(item, item.parent),
  );
  if (dots.length === 0) return false;
  const escapes = dots.map(({ start }) => insertion(start, '\\'));
  const { finished, trouble } = probe(
    { ...slow, pattern: applyEdits(slow.pattern, escapes) },
    { steps: STEPS },
  );
  return finished && !trouble;
}

/** A dot that is a whole alternative, or that follows a lookahead or a backslash, is meant as any character. */
function isAmongOthers(dot: Item, { alternatives }: Group): boolean {
  const siblings = alternatives.find((items) => items.includes(dot)) ?? [];
  const before = siblings[siblings.indexOf(dot) - 1];
  if (before?.type === 'group') return !before.kind.startsWith('look');
  return before !== undefined && !(before.type === 'character' && before.text === '\\\\');
}
