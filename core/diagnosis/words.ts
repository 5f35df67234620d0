import type { ScanEnd } from '../pcre/scan.js';
import {
  covers,
  holdersOf,
  itemsIn,
  type Group,
  type Item,
  type Range,
  type Repetition,
} from '../syntax/tree.js';
import type { Trouble } from './step-tally.js';

/** What a diagnosis says. */

const SHOWN_LENGTH = 60;

const WITHOUT_CAUSE: Record<ScanEnd, string> = {
  finished: 'Nothing is wrong: the work grows in step with the length of this subject.',
  stopped: 'Nothing is wrong in the part of the subject that there was time to search.',
  'gave up':
    'PCRE2 gave up at its match limit, so far into one attempt that the cause could not be watched. Diagnose the pattern on a shorter piece of the subject.',
  'out of room': 'PCRE2 ran out of memory.',
};

export function withoutCause(outcome: ScanEnd): string {
  return WITHOUT_CAUSE[outcome];
}

function shown(pattern: string, { start, end }: Range): string {
  const characters = Array.from(pattern.slice(start, end));
  return characters.slice(0, SHOWN_LENGTH).join('') + (characters.length > SHOWN_LENGTH ? '…' : '');
}

export function describeCause(cause: Trouble['cause'], pattern: string, hotspot: Range): string {
  const part = shown(pattern, hotspot);
  switch (cause) {
    case 'backtracking':
      return `${part} can match the same text in very many ways, and PCRE2 tries them all when what follows fails.`;
    case 'rescanning':
      return `${part} runs far ahead, and then does so again from the next place, so the same text is read over and over.`;
    case 'memory':
      return `${part} keeps a place to go back to for each round, and on this subject those fill PCRE2's memory.`;
  }
}

export function describeGroups(changedGroups: number[]): string | undefined {
  if (changedGroups.length === 0) return undefined;
  const which =
    changedGroups.length === 1 ? `group ${changedGroups[0]}` : `groups ${changedGroups.join(', ')}`;
  return `The suggestion has the same matches, but ${which} may capture something else.`;
}

/** What to change where no exact cure is known, and what that would alter. */
export function describeRemedy(
  cause: Trouble['cause'],
  pattern: string,
  root: Group,
  hotspot: Range,
): string {
  const repetitions = itemsIn(root).filter(
    (item): item is Repetition => item.type === 'repetition' && item.max > 1 && covers(hotspot, item),
  );
  const name = (range: Range | undefined): string => shown(pattern, range ?? hotspot);
  return `No quicker pattern with exactly the same matches was found. ${remedy(cause, repetitions, name)}`;
}

function remedy(cause: Trouble['cause'], repetitions: Repetition[], name: (range?: Range) => string): string {
  const [first, second] = repetitions;
  if (cause === 'memory')
    return `Give ${name(first)} an upper bound, or search smaller pieces of the text. A longer stretch would then no longer match.`;
  if (cause === 'rescanning')
    return `Give ${name(first)} an upper bound such as {1,1000}, or let a match start in fewer places, as after ^ or \\b. A longer stretch, or a match from elsewhere, would then no longer be found.`;

  const inner = repetitions.find((item) =>
    holdersOf(item).some((holder) => repetitions.includes(holder as Repetition)),
  );
  const hasChoice = (item: Item): boolean => item.type === 'group' && item.alternatives.length > 1;
  if (first && !inner && itemsIn(first).some(hasChoice))
    return `Change the alternatives in ${name(first)} so that no two can start with the same character. Text that matches only by way of the second would then no longer match.`;
  if (inner ?? second)
    return `Narrow ${name(inner ?? first)} so that it cannot take the character that should end it, as [^,]* does before a comma. Text in which it has to take that character would then no longer match.`;
  return `Put (?> and ) around ${name()}, so that it gives nothing back. Text that matches only when it does would then no longer match.`;
}
