import { insertion } from '../../../syntax/edits.js';
import { writeQuantifier } from '../../../syntax/quantifier.js';
import type { Character, Item } from '../../../syntax/tree.js';
import { isSubset, overlap, type Letters } from '../alphabet.js';
import { asOpenRun, inRow, withoutPreamble, type Rewrite } from '../shapes.js';

/**
 * `<b>.*?</b>` becomes `<b>.*?</b>|<b>.*+(*SKIP)(*F)`. The lead is what comes before the run, here `<b>`.
 *
 * When an attempt fails after matching the lead, the rest of the pattern has failed at every position that the run
 * reaches. If the run can match everything that the lead can, an attempt that starts inside that stretch reaches no new
 * position, so the search can skip to the stretch's end. The later attempt's lead must not end before this one's did.
 * That holds if the lead has a fixed length, or ends at the first occurrence of some character.
 */
export const skipAhead: Rewrite = (root, outline) => {
  if (root !== outline.root || root.alternatives.length > 1) return undefined;
  if (outline.verbs.length > 0 || outline.called.includes(root)) return undefined;
  const items = withoutPreamble(root.alternatives.flat());
  const [anchor, ...afterAnchor] = inRow(items);
  // A leading anchor only rules out some of the later attempts, so the argument still holds.
  const front = anchor?.type === 'single' && ['^', '\\b'].includes(anchor.text) ? anchor.text : '';
  const row = front ? afterAnchor : inRow(items);
  if (front && anchor?.flags !== items[0]?.flags) return undefined;
  const lettersOf = (item: Item): Letters => outline.alphabet.lettersOf(characterOf(item) as Character);
  const flags = items[0]?.flags;
  // The added alternative copies items, and must have the same flags as they do.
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
