import type { ScanEnd } from '../../pcre/scan.js';
import { setsOwnLimit } from '../../syntax/own-limit.js';
import type { Range } from '../../syntax/tree.js';
import { printable } from '../../text/printable.js';
import type { Trouble } from './step-tally.js';

/** The wording of a diagnosis. */

const SHOWN_LENGTH = 60;

const WITHOUT_CAUSE: Record<ScanEnd, string> = {
  finished: 'Nothing is wrong: the pattern is quick enough on this subject.',
  stopped: 'Nothing is wrong in the part of the subject that there was time to search.',
  'gave up':
    'PCRE2 gave up at its match limit, so far into one attempt that the cause could not be watched. Diagnose the pattern on a shorter piece of the subject.',
  'out of memory': 'PCRE2 ran out of memory.',
};

export function withoutCause(outcome: ScanEnd, pattern: string): string {
  const hasHitOwnLimit = outcome === 'gave up' && setsOwnLimit(pattern);
  return hasHitOwnLimit ? 'PCRE2 gave up at the limit that the pattern itself sets.' : WITHOUT_CAUSE[outcome];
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

/** For a pattern that is quick on the given subject. `witness` is a subject on which it is not, if one was found. */
export function describeHarmless(witness: string | undefined): string {
  if (witness === undefined)
    return `${WITHOUT_CAUSE.finished} A check with subjects made from the pattern found no trouble either.`;
  const start = printable(JSON.stringify(shown(witness, { start: 0, end: witness.length })));
  return `The pattern is quick enough on this subject, but PCRE2 gives up on others, such as ${code(start)}. "xypcre check" shows why.`;
}

/** It names no edit, as nobody could tell what that would do to the matches in this subject. */
export const NO_CURE = 'No quicker pattern with exactly the same matches was found.';

export const LAST_RESORT =
  'No simple cure was found. The pattern that finished the job has the same matches, but may be slow on other subjects.';

export const PARTIAL_CURE = 'With the suggestion, PCRE2 still gives up on some other subjects.';

export const WAS_DOT_MEANT = `A dot matches any character: was ${code('\\.')} meant? With that, the pattern is quick on this subject.`;
