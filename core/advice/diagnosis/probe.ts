import type { PatternOptions } from '../../../protocol/contract.js';
import type { Callout } from '../../pcre/binding.js';
import type { Engine } from '../../pcre/engine.js';
import { Scan } from '../../pcre/scan.js';
import { StepBudget } from '../../pcre/step-budget.js';
import { now } from '../../runtime/clock.js';
import { StepTally, type ItemTally, type RescanningThreshold, type Trouble } from './step-tally.js';

/** What is being diagnosed. */
export interface SlowSearch {
  engine: Engine;
  pattern: string;
  options: PatternOptions;
  subject: string;
  /** Set if the suggestion is to finish a job. It must then keep the groups that the job reads, and finish on the interpreter. */
  forJob?: { groupsRead: number[] };
}

/** What a probe saw. Its offsets count UTF-16 code units, in the caller's own pattern and in the subject. */
export interface Probe {
  trouble: Trouble | undefined;
  /** Whether the scan reached the end of the subject. */
  finished: boolean;
  /** The counts of each item, keyed by its offset in the pattern. */
  items: Map<number, ItemTally>;
  /** The attempt that ran farthest: where it began, and how far it got. */
  longest: { start: number; end: number };
}

export interface ProbeLimits {
  /** Where to begin, in the library's code units. */
  from?: number;
  steps: number;
  threshold?: RescanningThreshold;
}

/**
 * A time limit besides the step limit. One step can hide much work, as when a backreference fails at the end of a long
 * text.
 */
const LAST_RESORT_MS = 10_000;

/** Traces a scan with PCRE2's callouts, until it ends, shows trouble, or has used up its steps. */
export function probe(
  { engine, pattern, options, subject }: SlowSearch,
  { from = 0, steps, threshold }: ProbeLimits,
): Probe {
  const tally = new StepTally(threshold);
  const budget = new StepBudget(steps, from);
  const deadline = now() + LAST_RESORT_MS;
  const onCallout = ({ item, position, attemptStart }: Callout): boolean =>
    tally.add(item, position, attemptStart) && budget.allows(position) && now() < deadline;

  return engine.withCallouts(pattern, options, onCallout, (compiled) => {
    const scan = new Scan(compiled, subject).rewind(from);
    const finished = scan.runToEnd(() => tally.endAttempt()) === 'finished';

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
