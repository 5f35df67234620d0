import {
  ancestorsOf,
  covers,
  itemsIn,
  type Group,
  type Item,
  type Range,
  type Repetition,
} from '../../syntax/tree.js';
import type { ItemTally, Trouble } from './step-tally.js';

/**
 * A repetition counts as heavy if it does at least this share of the work of the busiest one. The same share of
 * revisits marks a loop as retried.
 */
const HEAVY_SHARE = 0.02;

/** The part of the pattern that is to blame, judged by the probe's counts. It never splits an item. */
export function findHotspot(root: Group, cause: Trouble['cause'], items: Map<number, ItemTally>): Range {
  const blamed = blame(
    root,
    cause,
    [...items].sort(([a], [b]) => a - b),
  );
  if (blamed.length === 0) return { start: root.start, end: root.end };
  const start = Math.min(...blamed.map((range) => range.start));
  const hotspot = wholeItems(root, { start, end: Math.max(...blamed.map((range) => range.end)) });
  return (cause === 'backtracking' && loopAround(root, hotspot)) || hotspot;
}

/** One repetition has only one way to match a text. If it is all that is to blame, so is the loop that repeats it. */
function loopAround(root: Group, { start, end }: Range): Range | undefined {
  const run = itemsIn(root).find(
    (item) =>
      item.start === start &&
      item.end === end &&
      item.type === 'repetition' &&
      item.item.type === 'character',
  );
  const loop = run && ancestorsOf(run).find((holder) => holder.type === 'repetition' && holder.max > 1);
  return loop && { start: loop.start, end: loop.end };
}

function blame(root: Group, cause: Trouble['cause'], tallies: [item: number, tally: ItemTally][]): Range[] {
  const travelIn = ({ start, end }: Range): number =>
    tallies.reduce((sum, [item, { travel }]) => (item >= start && item < end ? sum + travel : sum), 0);
  const firstFrom = (offset: number): ItemTally | undefined => tallies.find(([item]) => item >= offset)?.[1];
  // A repetition fires no callout as it grows or backtracks. That work shows as extra visits to the item after it.
  const retriesAfter = ({ start, end }: Range): number =>
    (firstFrom(end)?.visits ?? 0) - (firstFrom(start)?.visits ?? Infinity);

  const repetitions = itemsIn(root).filter((item) => item.type === 'repetition');
  const work = new Map(
    repetitions.map((own) => [
      own,
      travelIn(own) + (own.mode === 'lazy' ? Math.max(retriesAfter(own), 0) : 0),
    ]),
  );
  const most = Math.max(1, ...work.values());
  const heavy = repetitions.filter((own) => (work.get(own) ?? 0) >= HEAVY_SHARE * most);
  const isLoop = ({ item, max }: Repetition): boolean => item.type !== 'character' && max > 1;
  if (heavy.length === 0)
    return tallies
      .filter(([, { revisits }]) => revisits > 0)
      .map(([item]) => ({ start: item, end: item + 1 }));
  if (cause === 'memory') return heavy.filter(isLoop).slice(0, 1);
  if (cause === 'rescanning') {
    // A group that is merely optional does no work of its own.
    const repeating = heavy.filter(({ max }) => max > 1);
    const top = Math.max(...repeating.map((own) => work.get(own) ?? 0));
    return repeating.filter((own) => work.get(own) === top).slice(0, 1);
  }

  // A loop whose content is tried again and again at the same position can split the text in many ways.
  const mostRevisits = Math.max(...tallies.map(([, { revisits }]) => revisits));
  const loops = heavy.filter(
    (own) => isLoop(own) && (firstFrom(own.start + 1)?.revisits ?? 0) >= HEAVY_SHARE * mostRevisits,
  );
  if (loops.length > 0) return loops;

  // Otherwise, neighbouring repetitions compete for the same text. One that backtracks causes many visits to the next
  // item.
  const lastEnd = Math.max(...heavy.map(({ end }) => end));
  const givingBack = repetitions.filter(
    (own) => own.end <= lastEnd && retriesAfter(own) > (firstFrom(own.start)?.visits ?? Infinity),
  );
  return [...heavy, ...givingBack];
}

/** Widens a range to whole items of one alternative. If it spans several alternatives, widens it to their group. */
function wholeItems(item: Item, range: Range): Range {
  const inner = item.type === 'repetition' ? [[item.item]] : item.type === 'group' ? item.alternatives : [];
  const touched = inner
    .map((items) => items.filter(({ start, end }) => start < range.end && end > range.start))
    .filter((items) => items.length > 0);
  const [first, last] = [touched[0]?.[0], touched[0]?.at(-1)];
  if (!first || !last || touched.length > 1) return { start: item.start, end: item.end };
  const stretch = { start: first.start, end: last.end };
  if (item.parent && !covers(stretch, range)) return { start: item.start, end: item.end };
  return first === last ? wholeItems(first, range) : stretch;
}
