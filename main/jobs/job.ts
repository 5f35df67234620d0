import type { ReplaceTask, Task } from '../../core/functions/task.js';
import { Job } from '../../core/jobs/job.js';
import type { Subject } from '../../core/worker/messages.js';
import type { Why } from '../../protocol/bridge.js';
import type { JobInfo, PatternOptions, RequestId, SlowJob } from '../../protocol/contract.js';
import { cancelledByCaller, type XypcreError } from '../../protocol/errors.js';
import type { Curing } from './curing.js';

const LISTED_PATTERN_LENGTH = 2000;

/** Whoever waits for jobs: a socket, an HTTP request, a request file, a window. */
export class Caller {
  readonly jobs = new Set<ServiceJob>();
  /** The caller has fallen behind in reading its replies, so its queued jobs are not started. */
  congested = false;
  /** The caller's connection has closed, so a request that is still being parsed will not be run. */
  gone = false;
  onSlow: ((notice: SlowJob) => void) | undefined;

  constructor(readonly name: string) {}

  /**
   * Kills the caller's jobs. Newest first, or a queued job would start as a running one ends, only to be killed too.
   */
  leave(): void {
    if (this.jobs.size === 0) return;
    const error = cancelledByCaller();
    for (const job of [...this.jobs].reverse()) job.fail(error);
  }

  disconnect(): void {
    this.gone = true;
    this.leave();
  }
}

export interface CallContext {
  caller: Caller;
  requestId: RequestId;
}

/** A job's pattern options and replacement. */
export type JobOptions = PatternOptions &
  Partial<Pick<ReplaceTask, 'replace' | 'mode' | 'max' | 'each'>> & { index?: number | string };

export interface JobSpec extends CallContext {
  method: string;
  pattern: string;
  size: number;
  /** 0 means no timeout. It counts from the call, including time in the queue. */
  timeoutMs: number;
  /** Absent for an attached job, which its caller runs itself. */
  work?: { task: Task; subject: Subject };
}

export interface JobObserver {
  promptMs(): number;
  slow(job: ServiceJob): void;
  ended(job: ServiceJob, error: XypcreError | undefined): void;
}

/** A job in the service. It has an id, and a caller who is answered when it ends. */
export class ServiceJob extends Job {
  readonly result: Promise<unknown>;
  readonly calledAt = Date.now();
  /** For an attached job: what its caller has sent with `jobs.describe`. */
  described: { subject: Subject | undefined; file: string | undefined; options: JobOptions } | undefined;
  /** Set while a worker is running a job that could be cured. */
  curing: Curing | undefined;
  /** For a job that a cure has finished: the diagnosis that suggested it. */
  curedBy: Why | undefined;
  private value: unknown;
  private settle!: (error: XypcreError | undefined) => void;

  constructor(
    readonly id: number,
    readonly spec: JobSpec,
    observer: JobObserver,
  ) {
    const { caller, requestId, timeoutMs } = spec;
    super({
      timeoutMs,
      promptMs: () => observer.promptMs(),
      onSlow: (elapsedMs) => {
        caller.onSlow?.({ id, requestId, elapsedMs: Math.round(elapsedMs) });
        observer.slow(this);
      },
      onEnd: (error) => {
        caller.jobs.delete(this);
        this.settle(error);
        observer.ended(this, error);
      },
    });
    this.result = new Promise(
      (resolve, reject) => (this.settle = (error) => (error ? reject(error) : resolve(this.value))),
    );
    caller.jobs.add(this);
  }

  info(): JobInfo {
    const { method, pattern, size, caller } = this.spec;
    return {
      id: this.id,
      method,
      pattern: pattern.slice(0, LISTED_PATTERN_LENGTH),
      state: this.state,
      elapsedMs: Math.round(this.elapsedMs),
      caller: caller.name,
      size,
    };
  }

  succeed(value: unknown, curedBy?: Why): void {
    this.curedBy = curedBy;
    this.value = value;
    this.finish();
  }
}
