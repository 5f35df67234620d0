import { insertion } from '../../../syntax/edits.js';
import { writeQuantifier } from '../../../syntax/quantifier.js';
import type { Item } from '../../../syntax/tree.js';
import { isSubset, overlap } from '../alphabet.js';
import type { Outline } from '../outline.js';
import { asOpenRun, rowAfter, type Rewrite, type Run } from '../shapes.js';

/**
 * `^.*?(\S+)\+$` becomes `^.*?(?<!\S)(\S+)\+$`, and `(.*?)\s*$` becomes `((?:.+?(?<!\s))??)\s*$`.
 *
 * Suppose that the lazy run has taken more than its minimum, and last a character that the next run can match. An earlier
 * path left that character to the next run, and so has tried every end that this one can reach. If the character before
 * the lazy run may be such a one too, the lookbehind must not apply while the run is at its minimum.
 */
export const lazyBeforeRun: Rewrite = (item, outline) => {
  const [first, second] = runsThatOverlap(item, 'lazy', outline) ?? [];
  if (!first || !second) return undefined;
  const guard = `(?<!${second.text})`;
  if (first.min === 0 && followsStart(first, second, outline))
    return { edits: [insertion(first.end, guard)] };
  const more = `(?:${repeated(first, 1, Infinity, 'lazy')}${guard})${writeQuantifier({ min: 0, max: 1, mode: 'lazy' }, first.flags)}`;
  return {
    edits: [{ start: first.start, end: first.end, text: repeated(first, first.min, first.min) + more }],
  };
};

/**
 * `.*\s*$` becomes `.*(?:(?!.)\s+|)$`.
 *
 * Suppose that the second run takes more than its minimum, and first a character that the greedy run before it can
 * match. An earlier path gave that character to the greedy run, and so has tried the same end.
 */
export const greedyBeforeRun: Rewrite = (item, outline) => {
  const [first, second] = runsThatOverlap(item, 'greedy', outline) ?? [];
  if (!first || second?.mode !== 'greedy' || isSubset(second.letters, first.letters)) return undefined;
  const longer = `(?!${first.text})${repeated(second, second.min + 1, Infinity)}`;
  const text = `(?:${longer}|${repeated(second, second.min, second.min)})`;
  return { edits: [{ start: second.start, end: second.end, text }] };
};

type CharacterRun = Run & { text: string };

/** An open run of this mode and the open run after it, if some character fits both. */
function runsThatOverlap(
  item: Item,
  mode: Run['mode'],
  outline: Outline,
): [CharacterRun, CharacterRun] | undefined {
  const first = asOpenRun(item, outline, mode);
  const second = first && asOpenRun(rowAfter(first)[0], outline, 'greedy', 'lazy', 'possessive');
  if (first?.item.type !== 'character' || second?.item.type !== 'character' || first.flags !== second.flags)
    return undefined;
  const isFree = !outline.isPinned({ start: first.start, end: second.end }) && !outline.hasVerbAround(first);
  if (!isFree || !overlap(first.letters, second.letters)) return undefined;
  return [Object.assign(first, { text: first.item.text }), Object.assign(second, { text: second.item.text })];
}

/** Whether the first run comes right after `^`, so that the character before it is none that the second can match. */
function followsStart(first: Run, second: Run, outline: Outline): boolean {
  const anchor = outline.items.find(
    (item) => item.type === 'single' && item.text === '^' && rowAfter(item)[0] === first,
  );
  return (
    anchor !== undefined &&
    (!anchor.flags.includes('m') || !overlap(second.letters, outline.alphabet.newline))
  );
}

function repeated(
  { text, flags }: CharacterRun,
  min: number,
  max: number,
  mode: Run['mode'] = 'greedy',
): string {
  return max === 0 ? '' : text + writeQuantifier({ min, max, mode }, flags);
}
