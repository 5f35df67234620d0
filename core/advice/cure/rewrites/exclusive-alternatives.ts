import { insertion } from '../../../syntax/edits.js';
import { ancestorsOf, type Character, type Group, type Item } from '../../../syntax/tree.js';
import type { State } from '../automaton.js';
import type { Outline } from '../outline.js';
import type { Prover } from '../prover.js';
import { inRow, type Change, type Rewrite } from '../shapes.js';

/**
 * `(\w|\d)+$` becomes `(\w)+$`, and `(.|\s)*?x` becomes `(.|(?!.)\s)*?x`.
 *
 * An alternative can be removed if the earlier ones match wherever it does. If that is true only on text that starts
 * like an earlier alternative, a negative lookahead keeps it off such text. The earlier alternatives must not be able
 * to match empty text: a search refuses an empty match right after another, and an empty iteration ends a loop.
 */
export const exclusiveAlternatives: Rewrite = (group, outline, prover) => {
  if (group.type !== 'group' || group.kind === 'other') return undefined;
  if (!ancestorsOf(group).some((holder) => holder.type === 'repetition' && holder.max > 1)) return undefined;
  for (let index = 1; index < group.alternatives.length; index++) {
    if (outline.openingOf(group.alternatives[index - 1] as Item[]).mayBeEmpty) return undefined;
    const change = removeOverlap(group, index, outline, prover);
    if (change) return change;
  }
  return undefined;
};

function removeOverlap(group: Group, index: number, outline: Outline, prover: Prover): Change | undefined {
  const items = group.alternatives[index] as Item[];
  const [first, last] = [items[0], items.at(-1)];
  const places = prover.automaton.choices.get(group) ?? [];
  // Inline flags in one alternative also apply to those after it, so alternatives with flags are left alone.
  if (!first || !last || group.alternatives.flat().some(({ flags }) => flags !== first.flags))
    return undefined;
  if (items.some((item) => item.type === 'single' && item.token.kind === 'flags')) return undefined;

  for (const earlier of group.alternatives.slice(0, index)) {
    const lead = leadOf(earlier).filter(({ flags }) => flags === first.flags);
    const guard = `(?!${lead.map(({ text }) => text).join('')})`;
    if (lead.length === 0 || outline.source.slice(first.start, last.end).includes(guard)) continue;
    const given = lead.map((character) => outline.alphabet.lettersOf(character));
    const claims = places.map((ways) => ({
      at: group,
      later: ways[index] as State,
      earlier: ways.slice(0, index),
    }));
    if (!claims.some((claim) => prover.isPossible({ ...claim, given }))) continue;

    const bar = outline.tokens.findLast(({ kind, end }) => kind === 'alternation' && end <= first.start);
    const whole = { start: bar?.start ?? first.start, end: last.end };
    if (outline.capturesCutBy(whole).length === 0 && claims.every((claim) => prover.isCovered(claim)))
      return { edits: [{ ...whole, text: '' }] };
    if (claims.every((claim) => prover.isCovered({ ...claim, given })))
      return { edits: [insertion(first.start, guard)] };
  }
  return undefined;
}

/** The characters that an alternative must start with. */
function leadOf(items: Item[]): Character[] {
  const lead: Character[] = [];
  for (const item of inRow(items)) {
    if (item.type === 'repetition' && item.min > 0 && item.item.type === 'character') lead.push(item.item);
    if (item.type !== 'character') break;
    lead.push(item);
  }
  return lead;
}
