import { insertion, type PatternEdit } from '../../syntax/edits.js';
import { writeQuantifier } from '../../syntax/quantifier.js';
import {
  covers,
  ancestorsOf,
  itemsIn,
  type Group,
  type Item,
  type Range,
  type Repetition,
} from '../../syntax/tree.js';
import { overlap, type Letters } from './alphabet.js';
import type { Outline } from './outline.js';
import type { Prover } from './prover.js';

/** The shapes that rewrites look for in a pattern, and the edits that they make. */

export interface Change {
  edits: PatternEdit[];
  /** The groups that may capture different text after the change. */
  changedGroups?: Group[];
}

/** Returns a change at an item, but only one that keeps every match on every subject. */
export type Rewrite = (item: Item, outline: Outline, prover: Prover) => Change | undefined;

/** A repetition of one character, such as `\w+` or `(a|b)*?`. */
export type Run = Repetition & { letters: Letters };

export function asRun(item: Item | undefined, outline: Outline): Run | undefined {
  const letters = item?.type === 'repetition' ? outline.oneOf(item.item) : undefined;
  return letters === undefined ? undefined : Object.assign(item as Repetition, { letters });
}

/** The item as a run, if it has no upper bound and one of these modes. */
export function asOpenRun(
  item: Item | undefined,
  outline: Outline,
  ...modes: Run['mode'][]
): Run | undefined {
  const run = asRun(item, outline);
  return run?.max === Infinity && modes.includes(run.mode) ? run : undefined;
}

/** Whether a group has no effect on backtracking: it has one alternative, and is not atomic. */
function isTransparent(item: Item | undefined): item is Group {
  return (
    item?.type === 'group' &&
    (item.kind === 'plain' || item.kind === 'capture') &&
    item.alternatives.length === 1
  );
}

/** The items as one flat sequence, in which each transparent group is replaced by its content. */
export function inRow(items: Item[]): Item[] {
  return items.flatMap((item) => (isTransparent(item) ? inRow(item.alternatives.flat()) : item));
}

/** The run of an iteration in which everything else is optional, and cannot start with a character of that run. */
export function soleRunIn(loop: Repetition, outline: Outline): Run | undefined {
  const row = inRow([loop.item]);
  const [needed, ...more] = row.filter((item) => !outline.openingOf([item]).mayBeEmpty);
  const run = asRun(needed, outline);
  if (!run || more.length > 0) return undefined;
  const others = outline.openingOf(row.filter((item) => item !== run));
  return overlap(others.letters, run.letters) ? undefined : run;
}

/** The items of the alternative that an item is in. The item of a repetition has no siblings. */
export function siblingsOf(item: Item): Item[] {
  return (
    (item.parent?.type === 'group' && item.parent.alternatives.find((items) => items.includes(item))) || [
      item,
    ]
  );
}

/** The items that always follow an item, as a flat sequence. */
export function rowAfter(item: Item): Item[] {
  const siblings = siblingsOf(item);
  const rest = inRow(siblings.slice(siblings.indexOf(item) + 1));
  return isTransparent(item.parent) ? [...rest, ...rowAfter(item.parent)] : rest;
}

/** The fixed-length items at the start of a sequence, and the letters of each character that they match. */
export function fixedStart(row: Item[], outline: Outline): { items: Item[]; letters: Letters[] } {
  const items: Item[] = [];
  const letters: Letters[] = [];
  for (const item of row) {
    const run = asRun(item, outline);
    const own = run ? run.letters : outline.oneOf(item);
    if (own === undefined || (run && (run.min !== run.max || run.max > 100))) break;
    items.push(item);
    letters.push(...Array<Letters>(run?.max ?? 1).fill(own));
  }
  return { items, letters };
}

/** A run and the fixed-length separator that ends it, as in `.*?</b>`. Its range can safely be put in parentheses. */
export interface SeparatedRun extends Range {
  separator: Letters[];
  /** The item after the separator. */
  next: Item | undefined;
}

export function fieldOf(run: Run, outline: Outline): SeparatedRun | undefined {
  const row = rowAfter(run);
  for (const { items } = fixedStart(row, outline); items.length > 0; items.pop()) {
    const last = items.at(-1) as Item;
    const outer = ancestorsOf(run).find((holder) => covers(holder, last));
    const [from, to] = [run, last].map((item) =>
      [item, ...ancestorsOf(item)].find(({ parent }) => parent === outer),
    );
    const siblings = siblingsOf(from as Item);
    const inside = inRow(siblings.slice(siblings.indexOf(from as Item), siblings.indexOf(to as Item) + 1));
    const head = fixedStart(inside, outline).items;
    const separator = fixedStart(items, outline).letters;
    if (from && to && separator.length > 0 && inside[head.length] === run && inside.at(-1) === last)
      return {
        start: from.start,
        end: to.end,
        separator,
        next: row[items.length],
      };
  }
  return undefined;
}

/** Whether an item is made of characters, repetitions and ordinary groups alone, under one set of flags. */
export function isSimple(item: Item): boolean {
  return itemsIn(item).every(
    (own) =>
      own.flags === item.flags &&
      own.type !== 'single' &&
      (own.type !== 'group' || own.kind === 'capture' || own.opener === '(?:' || own.opener === '('),
  );
}

export function requantified(
  repetition: Repetition,
  change: Partial<Pick<Repetition, 'min' | 'max' | 'mode'>>,
): PatternEdit {
  return { ...repetition.quantifier, text: writeQuantifier({ ...repetition, ...change }, repetition.flags) };
}

/** Makes a run match exactly its minimum. If that is 0 the run is removed, unless it has a capturing group. */
export function pinnedToLeast(run: Run, outline: Outline): PatternEdit {
  const goes = run.min === 0 && outline.capturesCutBy(run).length === 0;
  return goes ? { start: run.start, end: run.end, text: '' } : requantified(run, { max: run.min });
}

export function madeAtomic({ start, end }: Range, ...inside: PatternEdit[]): PatternEdit[] {
  return [insertion(start, '(?>'), ...inside, insertion(end, ')')];
}

/** An alternative without the settings and flags that it starts with. */
export function withoutPreamble(items: Item[]): Item[] {
  const first = items.findIndex(
    (item) => item.type !== 'single' || !['setting', 'flags'].includes(item.token.kind),
  );
  return first < 0 ? [] : items.slice(first);
}

/**
 * The groups inside count as changed, because the JIT of PCRE2 10.42 can keep what a possessive group captured in a
 * failed attempt.
 */
export function madePossessive(repetition: Repetition, outline: Outline): Change {
  return {
    edits: [requantified(repetition, { mode: 'possessive' })],
    changedGroups: outline.capturesCutBy(repetition),
  };
}
