import type { PatternOptions } from '../../../protocol/contract.js';
import { WorkerProcess } from '../../jobs/worker-process.js';
import type { EngineOptions } from '../../pcre/engine.js';
import type { ScanEnd } from '../../pcre/scan.js';
import { builtFile } from '../../runtime/bundle-paths.js';
import type { SlowSearch } from './probe.js';

/**
 * A trial runs a pattern on the whole subject at full speed. PCRE2 cannot be interrupted, so a trial runs in its own
 * process, which kills itself when its time is up. The time is CPU time, so a busy machine does not change the result.
 */

/**
 * The second message to the trial worker, after `EngineOptions`. Its payload is the subject, in UTF-8. A `survey` times
 * the subject chunk by chunk, and a `run` searches it in one go.
 */
export interface TrialRequest {
  kind: 'survey' | 'run';
  pattern: string;
  options: PatternOptions;
  ms: number;
}

/**
 * Where a chunk starts, in the library's code units, and whether it took far longer than an efficient pattern would.
 */
export interface SubjectChunk {
  start: number;
  isSlow: boolean;
}

export interface Trial {
  /** `stopped` means that the trial's time ran out. */
  outcome: ScanEnd;
  /** For a survey: the chunk that took longest, or in which the search was stuck. */
  slowest: SubjectChunk;
  /** Time ran out while the search was using a great deal of memory. */
  isBloated?: boolean;
}

/**
 * The last report is the trial's result. An earlier one is the result to use if the process is killed before the next.
 */
export type TrialReport = Trial & { isLast: boolean };

/** A limit by the clock, for a process that gets no CPU time and so never reaches its own limit. */
const LAST_RESORT_MS = 60_000;

type Process = WorkerProcess<EngineOptions | TrialRequest, TrialReport | 'ready' | 'bloated'>;

/** The trials of one diagnosis. A process takes a while to start, so the next one is always started in advance. */
export class Trials {
  private spare: { process: Process; ready: Promise<unknown> } | undefined;

  constructor(private readonly engine: EngineOptions) {}

  prepare(): NonNullable<Trials['spare']> {
    if (this.spare) return this.spare;
    const process: Process = new WorkerProcess(builtFile('trial-worker.cjs'));
    const ready = new Promise((resolve) => (process.listener = { onFrame: resolve, onCrash: resolve }));
    process.send(this.engine);
    return (this.spare = { process, ready });
  }

  async run(
    kind: TrialRequest['kind'],
    { pattern, options, subject }: SlowSearch,
    ms: number,
  ): Promise<Trial> {
    const { process, ready } = this.prepare();
    this.spare = undefined;
    let trial: Trial = { outcome: 'stopped', slowest: { start: 0, isSlow: false } };
    const timer = setTimeout(() => void process.kill(), LAST_RESORT_MS);
    await Promise.race([ready, process.closed]);
    this.prepare();
    process.listener = {
      onFrame({ header: report }) {
        if (report === 'bloated') trial = { ...trial, isBloated: true };
        if (typeof report === 'string') return;
        trial = report;
        if (report.isLast) void process.kill();
      },
      onCrash: () => undefined,
    };
    process.send({ kind, pattern, options, ms }, [Buffer.from(subject)]);
    await process.closed;
    clearTimeout(timer);
    return trial;
  }

  async close(): Promise<void> {
    await this.spare?.process.kill();
  }
}
