import type { ScanEnd } from '../../pcre/scan.js';
import { writeQuantifier } from '../../syntax/quantifier.js';
import { covers, itemsIn, type Group, type Item, type Range, type Repetition } from '../../syntax/tree.js';
import type { Trouble } from './step-tally.js';

/** The wording of a diagnosis. */

const SHOWN_LENGTH = 60;
const BOUND = 1000;

const WITHOUT_CAUSE: Record<ScanEnd, string> = {
  finished: 'Nothing is wrong: the pattern is quick enough on this subject.',
  stopped: 'Nothing is wrong in the part of the subject that there was time to search.',
  'gave up':
    'PCRE2 gave up at its match limit, so far into one attempt that the cause could not be watched. Diagnose the pattern on a shorter piece of the subject.',
  'out of memory': 'PCRE2 ran out of memory.',
};

export function withoutCause(outcome: ScanEnd): string {
  return WITHOUT_CAUSE[outcome];
}

/** A noncharacter, which real text does not hold. It stands on both sides of each piece of a pattern in a message. */
export const CODE_MARK = '\ufdd0';

function code(text: string): string {
  return CODE_MARK + text + CODE_MARK;
}

function shown(pattern: string, { start, end }: Range): string {
  const characters = Array.from(pattern.slice(start, end));
  return characters.slice(0, SHOWN_LENGTH).join('') + (characters.length > SHOWN_LENGTH ? '…' : '');
}

export function describeCause(cause: Trouble['cause'], pattern: string, hotspot: Range): string {
  const part = code(shown(pattern, hotspot));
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

/** Advice for when no exact cure is known: what to change, and which matches that would alter. */
export function describeRemedy(
  cause: Trouble['cause'],
  pattern: string,
  root: Group,
  hotspot: Range,
): string {
  const inside = itemsIn(root).filter((item) => covers(hotspot, item));
  const name = (range: Range): string => shown(pattern, range);
  const remedy = cause === 'backtracking' ? againstAmbiguity(inside, name) : againstLength(inside, name);
  const atLeast = `Change ${code(name(hotspot))} so that only one of its parts can take each character. Text that needs another to take it would then no longer match.`;
  return `No quicker pattern with exactly the same matches was found. ${remedy ?? atLeast}`;
}

function isOpen(item: Item): item is Repetition {
  return item.type === 'repetition' && item.max > 1 && item.max > item.min;
}

function againstLength(inside: Item[], name: (range: Range) => string): string | undefined {
  const open = inside.find(isOpen);
  if (!open || open.max <= BOUND || open.min >= BOUND) return undefined;
  const bounded = name(open.item) + writeQuantifier({ ...open, max: BOUND }, open.flags);
  return `Give ${code(name(open))} an upper bound, as in ${code(bounded)}. A longer stretch would then no longer match as a whole.`;
}

function againstAmbiguity(inside: Item[], name: (range: Range) => string): string | undefined {
  const round = inside.find(
    (item): item is Repetition => item.type === 'repetition' && item.max > 1 && item.item.type === 'group',
  );
  const inRound = round ? itemsIn(round.item) : [];
  const choice = inRound.find((item) => item.type === 'group' && item.alternatives.length > 1);
  if (choice)
    return `Change the alternatives in ${code(name(choice))} so that no two can start with the same character. Text that matches only by way of the later one would then no longer match.`;

  const wide = inside
    .filter(isOpen)
    .find(({ item }) => item.type === 'character' && /^(?:\.|\[\\s\\S\])$/.test(item.text));
  if (wide)
    return `Narrow ${code(name(wide))} so that it cannot take what should end it, as ${code('[^,]*')} cannot take a comma. Text in which it has to take that would then no longer match.`;

  const optional = inRound.find((item) => item.type === 'repetition' && item.min === 0);
  if (round && optional && inRound.some((item) => isOpen(item) && item !== optional))
    return `In ${code(name(round))}, one round can follow another with nothing between them, because ${code(name(optional))} is optional. Require it between rounds, as in ${code('\\w+(?:,\\w+)*')}. Text that lacks it there would then no longer match.`;
  return undefined;
}
