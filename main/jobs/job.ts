import type { JobInfo, RequestId, SlowJob } from '../../protocol/contract.js';
import { cancelledByCaller, type XypcreError } from '../../protocol/errors.js';
import type { Task } from '../../protocol/task.js';

const LISTED_PATTERN_LENGTH = 2000;

/** Whoever waits for jobs: a socket, an HTTP request, a request file, a window. */
export class Caller {
  readonly jobs = new Set<Job>();
  /** It is behind with reading its replies, so its queued jobs wait. */
  congested = false;
  onSlow: ((notice: SlowJob) => void) | undefined;

  constructor(readonly name: string) {}

  /** Ends its jobs: newest first, or a queued one would take the place of a running one only to be killed. */
  leave(): void {
    if (this.jobs.size === 0) return;
    const error = cancelledByCaller();
    for (const job of [...this.jobs].reverse()) job.fail(error);
  }
}

export interface CallContext {
  caller: Caller;
  requestId: RequestId;
}

export interface JobSpec extends CallContext {
  method: string;
  pattern: string;
  size: number;
  /** 0 for none. It counts from the call, time in the queue included. */
  timeoutMs: number;
  /** Absent when the caller runs the job itself. */
  work?: { task: Task; subject: unknown };
}

export interface JobObserver {
  started(job: Job): void;
  ended(job: Job, error: XypcreError | undefined): void;
}

/** One call that runs a pattern. It ends exactly once, and its caller is then answered. */
export class Job {
  readonly result: Promise<unknown>;
  state: JobInfo['state'] = 'queued';
  /** Set by whoever holds the job, to let go of it should it be ended from outside. */
  onAbort: (() => void) | undefined;
  readonly timers: { deadline?: NodeJS.Timeout; slow?: NodeJS.Timeout } = {};
  private since = performance.now();
  private settle: ((error: XypcreError | undefined, value?: unknown) => void) | undefined;

  constructor(
    readonly id: number,
    readonly spec: JobSpec,
    private readonly observer: JobObserver,
  ) {
    this.result = new Promise((resolve, reject) => {
      this.settle = (error, value) => (error ? reject(error) : resolve(value));
    });
    spec.caller.jobs.add(this);
  }

  /** Time in the present state. */
  get elapsedMs(): number {
    return performance.now() - this.since;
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

  start(): void {
    this.state = 'running';
    this.since = performance.now();
    this.observer.started(this);
  }

  succeed(value: unknown): void {
    this.end(undefined, value);
  }

  /** Returns false if the job had ended already. */
  fail(error: XypcreError): boolean {
    if (!this.end(error)) return false;
    this.onAbort?.();
    return true;
  }

  private end(error: XypcreError | undefined, value?: unknown): boolean {
    const { settle } = this;
    if (!settle) return false;
    this.settle = undefined;
    this.spec.caller.jobs.delete(this);
    settle(error, value);
    this.observer.ended(this, error);
    return true;
  }
}
