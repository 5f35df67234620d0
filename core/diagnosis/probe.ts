import type { PatternOptions } from '../../protocol/contract.js';
import { XypcreError } from '../../protocol/errors.js';
import { now } from '../clock.js';
import type { Step } from '../pcre/binding.js';
import type { Engine } from '../pcre/engine.js';
import { Scan, SearchStopped } from '../pcre/scan.js';
import { StepTally, type ItemTally, type RescanningBar, type Trouble } from './step-tally.js';

/** What is being diagnosed. */
export interface Case {
  engine: Engine;
  pattern: string;
  options: PatternOptions;
  subject: string;
}

/** What a probe saw. Its offsets count UTF-16 code units, in the caller's own pattern and in the subject. */
export interface Probe {
  trouble: Trouble | undefined;
  /** Whether the scan came to the end of the subject. */
  finished: boolean;
  /** By where each item starts in the pattern. */
  items: Map<number, ItemTally>;
  /** The attempt that ran farthest: where it began, and how far it got. */
  longest: { start: number; end: number };
}

export interface ProbeLimits {
  /** Where to begin, in the library's code units. */
  from?: number;
  ms: number;
  bar?: RescanningBar;
}

/** Watches a scan step by step, until it ends, shows trouble, or runs out of time. */
export function probe(
  { engine, pattern, options, subject }: Case,
  { from = 0, ms, bar }: ProbeLimits,
): Probe {
  const tally = new StepTally(bar);
  let deadline = Infinity;
  const onStep = (step: Step): boolean =>
    tally.add(step.item, step.position, step.attemptStart) && now() < deadline;

  return engine.watch(pattern, options, onStep, (compiled) => {
    const scan = new Scan(compiled, subject).rewind(from);
    deadline = now() + ms;
    const finished = runToEnd(scan, () => tally.endAttempt());

    const inSubject = (offset: number): number => engine.binding.toSubjectOffset(offset);
    const trouble = tally.verdict();
    const items = [...tally.items].map(
      ([item, counts]) => [compiled.ownOffset(compiled.code.sourceOffset(item)), counts] as const,
    );
    return {
      finished,
      trouble: trouble && { ...trouble, at: inSubject(trouble.at), until: inSubject(trouble.until) },
      items: new Map(items),
      longest: { start: inSubject(tally.longest.start), end: inSubject(tally.longest.end) },
    };
  });
}

/** Returns false if the scan was stopped, or if PCRE2 gave up. */
export function runToEnd(scan: Scan, onMatch: () => void): boolean {
  try {
    while (scan.next()) onMatch();
    return true;
  } catch (error) {
    if (error instanceof SearchStopped || (error instanceof XypcreError && error.kind === 'match_limit'))
      return false;
    throw error;
  }
}
