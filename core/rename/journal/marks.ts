import type { Chain } from './chain.js';

/** A journal has one character for each step, which says whether the step is done. */
export const MARK = {
  done: 'Y',
  notDone: 'N',
  /** The step was being done or undone when the process ended. */
  unknown: '?',
  /** Marks from before a restart of the system. A power cut may have lost later changes to them. */
  likelyDone: 'y',
  likelyNotDone: 'n',
} as const;

export type Mark = (typeof MARK)[keyof typeof MARK];

/** The least and the most steps of a chain that can be done, according to the marks. */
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

/** How many of a chain's steps are done if "likely" marks are believed. `undefined` if a mark is unknown. */
export function likelyDone(marks: string, { offset, steps }: Chain): number | undefined {
  const own = marks.slice(offset, offset + steps.length).toUpperCase();
  return own.includes(MARK.unknown) ? undefined : own.lastIndexOf(MARK.done) + 1;
}
