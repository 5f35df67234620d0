import type { Chain } from './chain.js';

/** A journal has one character for each step, which says whether the step is done. */
export const MARK = {
  done: 'Y',
  notDone: 'N',
  /** The step was being done or undone when the process ended. */
  unknown: '?',
  /** These two were written before a power cut, which may have lost later ones. */
  likelyDone: 'y',
  likelyNotDone: 'n',
} as const;

export type Mark = (typeof MARK)[keyof typeof MARK];

/** How many of a chain's steps are done. */
export interface Bounds {
  least: number;
  most: number;
}

export function boundsOf(marks: string, { offset, steps }: Chain): Bounds {
  let least = 0;
  while (least < steps.length && marks[offset + least] === MARK.done) least++;
  let most = steps.length;
  while (most > least && marks[offset + most - 1] === MARK.notDone) most--;
  return { least, most };
}

/** How many of a chain's steps are likely to be done, if the marks say. */
export function likelyDone(marks: string, { offset, steps }: Chain): number | undefined {
  const own = marks.slice(offset, offset + steps.length).toUpperCase();
  return own.includes(MARK.unknown) ? undefined : own.lastIndexOf(MARK.done) + 1;
}
