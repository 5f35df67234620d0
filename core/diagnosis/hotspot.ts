import { parsePattern } from '../syntax/parse.js';
import type { Repeat, Token } from '../syntax/token.js';
import type { ItemTally, Trouble } from './step-tally.js';

export interface Range {
  start: number;
  end: number;
}

/** An item with its quantifier, such as `\w+` or `(a|b)*`. */
export interface Repetition extends Range {
  quantifier: Range & Repeat;
  isGroup: boolean;
}

export function repetitionsOf(pattern: string, tokens: readonly Token[]): Repetition[] {
  return tokens.flatMap(({ start, end, repeat }) =>
    repeat
      ? [
          {
            start: repeat.itemStart,
            end,
            quantifier: { start, end, ...repeat },
            isGroup: pattern[repeat.itemStart] === '(',
          },
        ]
      : [],
  );
}

/** A repetition does real work if it has this share of the most that any does. */
const HEAVY_SHARE = 0.02;

/** The part of the pattern that is to blame, from what each item was seen to do. */
export function findHotspot(pattern: string, cause: Trouble['cause'], items: Map<number, ItemTally>): Range {
  const tallies = [...items].sort(([a], [b]) => a - b);
  const travelIn = ({ start, end }: Range): number =>
    tallies.reduce((sum, [item, { travel }]) => (item >= start && item < end ? sum + travel : sum), 0);
  const firstFrom = (offset: number): ItemTally | undefined => tallies.find(([item]) => item >= offset)?.[1];

  // A lazy repetition makes no step of its own as it grows: what follows it is tried at one place after another.
  const creepAfter = ({ end, quantifier }: Repetition): number =>
    quantifier.mode === 'lazy' ? (firstFrom(end)?.creep ?? 0) : 0;

  const repetitions = repetitionsOf(pattern, parsePattern(pattern).tokens).map((repetition) => ({
    ...repetition,
    travel: travelIn(repetition) + creepAfter(repetition),
  }));
  const most = Math.max(0, ...repetitions.map(({ travel }) => travel));
  const heavy = repetitions.filter(({ travel }) => travel > 0 && travel >= HEAVY_SHARE * most);
  if (heavy.length === 0)
    return span(
      tallies.filter(([, { revisits }]) => revisits > 0).map(([item]) => ({ start: item, end: item + 1 })),
      pattern,
    );
  if (cause === 'rescanning') return span([heavy.find(({ travel }) => travel === most) as Range], pattern);

  // A group that starts its content again and again at the same place can split the text in many ways.
  const mostRevisits = Math.max(...tallies.map(([, { revisits }]) => revisits));
  const loops = heavy.filter(
    ({ start, isGroup, quantifier }) =>
      isGroup && quantifier.max > 1 && (firstFrom(start + 1)?.revisits ?? 0) >= HEAVY_SHARE * mostRevisits,
  );
  if (loops.length > 0) return span(loops, pattern);

  // Otherwise repetitions in a row compete for the text. One that gives back sends many visits to what follows it.
  const lastEnd = Math.max(...heavy.map(({ end }) => end));
  const givingBack = repetitions.filter(
    ({ start, end }) =>
      end <= lastEnd && (firstFrom(end)?.visits ?? 0) > 2 * (firstFrom(start)?.visits ?? Infinity),
  );
  return span([...heavy, ...givingBack], pattern);
}

/** From the start of the first range to the end of the last; the whole pattern if there is none. */
function span(ranges: Range[], pattern: string): Range {
  if (ranges.length === 0) return { start: 0, end: pattern.length };
  return {
    start: Math.min(...ranges.map(({ start }) => start)),
    end: Math.min(Math.max(...ranges.map(({ end }) => end)), pattern.length),
  };
}
