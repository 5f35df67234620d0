import { insertion } from '../../../syntax/edits.js';
import { writeQuantifier } from '../../../syntax/quantifier.js';
import type { Character, Item } from '../../../syntax/tree.js';
import { isSubset, overlap, type Letters } from '../alphabet.js';
import { asOpenRun, inRow, withoutPreamble, type Rewrite } from '../shapes.js';

/**
 * `<b>.*?</b>` becomes `<b>.*?</b>|<b>.*+(*SKIP)(*F)`.
 *
 * When an attempt fails after its lead, the rest of the pattern has failed at each place that the run reaches. If the
 * run can take all that the lead can, an attempt from within that stretch reaches no other place, so the search may go
 * on from the stretch's end. Its lead must not end sooner than ours did, which holds if the lead is of fixed length or
 * ends at the first of some character.
 */
export const skipAhead: Rewrite = (root, outline) => {
  if (root !== outline.root || root.alternatives.length > 1) return undefined;
  if (outline.verbs.length > 0 || outline.called.includes(root)) return undefined;
  const items = withoutPreamble(root.alternatives.flat());
  const [anchor, ...afterAnchor] = inRow(items);
  // An anchor in front only rules out some of the later attempts.
  const front = anchor?.type === 'single' && ['^', '\\b'].includes(anchor.text) ? anchor.text : '';
  const row = front ? afterAnchor : inRow(items);
  if (front && anchor?.flags !== items[0]?.flags) return undefined;
  const lettersOf = (item: Item): Letters => outline.alphabet.lettersOf(characterOf(item) as Character);
  const flags = items[0]?.flags;
  // What is added must stand under the flags that its model does.
  if (items.some((item) => item.type === 'single' && item.token.kind === 'flags')) return undefined;
  const unfit = row.findIndex((item) => characterOf(item)?.flags !== flags);

  for (let index = (unfit < 0 ? row.length : unfit) - 1; index >= 0; index--) {
    const run = asOpenRun(row[index], outline, 'greedy', 'lazy', 'possessive');
    const lead = row.slice(0, index);
    const last = lead.at(-1);
    if (!run || !lead.every((item) => isSubset(lettersOf(item), run.letters))) continue;
    const isFixed = lead.every((item) => item.type !== 'repetition' || item.min === item.max);
    const endsAtFirst =
      last?.type === 'character' &&
      !lead.slice(0, -1).some((item) => overlap(lettersOf(item), lettersOf(last)));
    if (!(isFixed || endsAtFirst) || outline.isPinned({ start: 0, end: run.end })) continue;
    const stretch = [...lead, { ...run, min: 0, mode: 'possessive' as const }].map(write).join('');
    return { edits: [insertion(root.end, `|${front}${stretch}(*SKIP)(*F)`)] };
  }
  return undefined;
};

function characterOf(item: Item): Character | undefined {
  const inner = item.type === 'repetition' ? item.item : item;
  return inner.type === 'character' ? inner : undefined;
}

function write(item: Item): string {
  return (
    (characterOf(item)?.text ?? '') + (item.type === 'repetition' ? writeQuantifier(item, item.flags) : '')
  );
}
