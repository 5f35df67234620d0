import type { PatternOptions } from '../../protocol/contract.js';
import { builtFile } from '../bundle-paths.js';
import { now } from '../clock.js';
import { WorkerProcess } from '../jobs/worker-process.js';
import type { EngineOptions } from '../pcre/engine.js';
import type { Case } from './probe.js';

/**
 * A trial runs a pattern on the whole subject at full speed. Nothing interrupts that, so it runs in a process of
 * its own, which is killed when its time is up.
 */

/** The payload is the subject, in UTF-8. A survey goes a stretch at a time, and a plain run in one go. */
export interface TrialRequest {
  kind: 'survey' | 'run';
  engine: EngineOptions;
  pattern: string;
  options: PatternOptions;
}

/** Where a stretch starts, in the library's code units, and the milliseconds that it took. */
export interface Stretch {
  start: number;
  ms: number;
}

export type TrialReport =
  { starting: number; slowest: Stretch } | { ended: 'finished' | 'gave up'; slowest: Stretch };

export interface Trial {
  outcome: 'finished' | 'gave up' | 'out of time';
  /** For a survey: the stretch that took longest, or in which it was stuck. */
  slowest: Stretch;
}

/** Time for the process to start and to take the subject, on top of the time for matching. */
const STARTING_MS = 5000;

export async function runTrial(
  kind: TrialRequest['kind'],
  { engine, pattern, options, subject }: Case,
  ms: number,
): Promise<Trial> {
  const worker = new WorkerProcess<TrialRequest, TrialReport>(builtFile('trial-worker.cjs'));
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise<Trial>((resolve) => {
      let last: { starting: number; slowest: Stretch; since: number } | undefined;
      const giveUp = (outcome: Trial['outcome']): void => {
        const current = { start: last?.starting ?? 0, ms: last ? now() - last.since : 0 };
        resolve({ outcome, slowest: last && last.slowest.ms > current.ms ? last.slowest : current });
      };
      const allow = (allowedMs: number): void => {
        clearTimeout(timer);
        timer = setTimeout(() => giveUp('out of time'), allowedMs);
      };
      worker.listener = {
        onFrame({ header: report }) {
          if ('ended' in report) return resolve({ outcome: report.ended, slowest: report.slowest });
          if (!last) allow(ms);
          last = { ...report, since: now() };
        },
        onCrash: () => giveUp('gave up'),
      };
      allow(STARTING_MS);
      worker.send({ kind, engine: engine.options, pattern, options }, [Buffer.from(subject)]);
    });
  } finally {
    clearTimeout(timer);
    await worker.kill();
  }
}
