import type { PatternOptions } from '../../../protocol/contract.js';
import { WorkerProcess } from '../../jobs/worker-process.js';
import type { EngineOptions } from '../../pcre/engine.js';
import type { ScanEnd } from '../../pcre/scan.js';
import { builtFile } from '../../runtime/bundle-paths.js';
import type { SlowSearch } from './probe.js';

/**
 * A trial runs a pattern on the whole subject at full speed. Nothing interrupts that, so it runs in a process of
 * its own, which ends itself when its time is up. That is the processor's time, which other programs do not use up.
 */

/** It follows the engine's options, once the process is ready. The payload is the subject, in UTF-8. A survey goes a stretch at a time, and a plain run in one go. */
export interface TrialRequest {
  kind: 'survey' | 'run';
  pattern: string;
  options: PatternOptions;
  ms: number;
}

/** Where a stretch starts, in the library's code units, and whether it took far longer than a sound pattern would. */
export interface SubjectChunk {
  start: number;
  isSlow: boolean;
}

export interface Trial {
  /** `stopped` is by the clock. */
  outcome: ScanEnd;
  /** For a survey: the stretch that took longest, or in which it was stuck. */
  slowest: SubjectChunk;
  /** The clock stopped it while it was filling memory. */
  isBloated?: boolean;
}

/** The last report says how the trial has ended. The others say what holds if the process is not heard of again. */
export type TrialReport = Trial & { isLast: boolean };

/** For a process that gets no time at all. */
const LAST_RESORT_MS = 60_000;

type Process = WorkerProcess<EngineOptions | TrialRequest, TrialReport | 'ready' | 'bloated'>;

/** The trials of one diagnosis. A process takes a while to start, so the next one does that during the work before it. */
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
