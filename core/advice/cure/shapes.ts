import { insertion, type PatternEdit } from '../../syntax/edits.js';
import { writeQuantifier } from '../../syntax/quantifier.js';
import {
  covers,
  holdersOf,
  itemsIn,
  type Group,
  type Item,
  type Range,
  type Repetition,
} from '../../syntax/tree.js';
import type { Letters } from './alphabet.js';
import type { Outline } from './outline.js';
import type { Prover } from './prover.js';

/** What the rewrites look for, and what they give. */

export interface Change {
  edits: PatternEdit[];
  /** The groups that may capture something else afterwards. */
  changedGroups?: Group[];
}

/** Gives a change at an item only if that keeps every match on every subject. */
export type Rewrite = (item: Item, outline: Outline, prover: Prover) => Change | undefined;

/** A repetition of one character, such as `\w+` or `(a|b)*?`. */
export type Run = Repetition & { letters: Letters };

export function asRun(item: Item | undefined, outline: Outline): Run | undefined {
  const letters = item?.type === 'repetition' ? outline.oneOf(item.item) : undefined;
  return letters === undefined ? undefined : Object.assign(item as Repetition, { letters });
}

/** A run with no upper bound, in one of these modes. */
export function asOpenRun(
  item: Item | undefined,
  outline: Outline,
  ...modes: Run['mode'][]
): Run | undefined {
  const run = asRun(item, outline);
  return run?.max === Infinity && modes.includes(run.mode) ? run : undefined;
}

/** A group that makes no difference to the order of ways: it has no alternatives, and is not atomic. */
function isSeeThrough(item: Item | undefined): item is Group {
  return (
    item?.type === 'group' &&
    (item.kind === 'plain' || item.kind === 'capture') &&
    item.alternatives.length === 1
  );
}

/** The items as they follow each other, with see-through groups opened. */
export function inRow(items: Item[]): Item[] {
  return items.flatMap((item) => (isSeeThrough(item) ? inRow(item.alternatives.flat()) : item));
}

/** The items of an item's own alternative. What is repeated stands alone. */
function siblingsOf(item: Item): Item[] {
  return (
    (item.parent?.type === 'group' && item.parent.alternatives.find((items) => items.includes(item))) || [
      item,
    ]
  );
}

/** What always comes next after an item, as a row. */
export function rowAfter(item: Item): Item[] {
  const siblings = siblingsOf(item);
  const rest = inRow(siblings.slice(siblings.indexOf(item) + 1));
  return isSeeThrough(item.parent) ? [...rest, ...rowAfter(item.parent)] : rest;
}

/** The letters of each character at the start of a row, for as long as its length is fixed. */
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

/** A run, and the characters of fixed length that end it, as in `.*?</b>`. Parentheses can go around its range. */
export interface SeparatedRun extends Range {
  separator: Letters[];
  /** The item that comes next. */
  next: Item | undefined;
}

export function fieldOf(run: Run, outline: Outline): SeparatedRun | undefined {
  const row = rowAfter(run);
  for (const { items } = fixedStart(row, outline); items.length > 0; items.pop()) {
    const last = items.at(-1) as Item;
    const outer = holdersOf(run).find((holder) => covers(holder, last));
    const [from, to] = [run, last].map((item) =>
      [item, ...holdersOf(item)].find(({ parent }) => parent === outer),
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

/** Has a run take its least number of characters and no more. One that then takes none goes, but for its groups. */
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

/** The JIT of PCRE2 10.42 can keep what a possessive group has captured in an attempt that failed. */
export function madePossessive(repetition: Repetition, outline: Outline): Change {
  return {
    edits: [requantified(repetition, { mode: 'possessive' })],
    changedGroups: outline.capturesCutBy(repetition),
  };
}
