import type { JobInfo } from '../../protocol/contract.js';
import { timedOut, type XypcreError } from '../../protocol/errors.js';
import { now } from '../runtime/clock.js';

export interface JobHooks {
  /** 0 means no timeout. It counts from the job's creation, including time in a queue. */
  timeoutMs: number;
  /** The time until the next call of `onSlow`. It is read each time, as the setting may change. */
  promptMs(): number;
  onSlow(elapsedMs: number): void;
  onEnd(error: XypcreError | undefined): void;
}

/**
 * The life cycle of one run of a pattern, in the service or in the command. A timeout, a kill, Ctrl-C and a crash all
 * end a job through `fail`. A job ends exactly once.
 */
export class Job {
  state: JobInfo['state'] = 'queued';
  /** Set by whoever does the work. It is called to stop that work when the job fails. */
  onAbort: (() => void) | undefined;
  private ended = false;
  private since = now();
  private readonly deadline: NodeJS.Timeout | undefined;
  private slowTimer: NodeJS.Timeout | undefined;

  constructor(private readonly hooks: JobHooks) {
    const { timeoutMs } = hooks;
    if (timeoutMs > 0) this.deadline = setTimeout(() => this.fail(timedOut(timeoutMs)), timeoutMs);
  }

  /** The time since the job was queued, or since it started if it is running. */
  get elapsedMs(): number {
    return now() - this.since;
  }

  start(): void {
    this.state = 'running';
    this.since = now();
    const report = (): void => {
      this.slowTimer = setTimeout(report, this.hooks.promptMs());
      this.hooks.onSlow(this.elapsedMs);
    };
    // A timer can fire a millisecond early, which would report less than `promptMs` as elapsed.
    this.slowTimer = setTimeout(report, this.hooks.promptMs() + 1);
  }

  finish(): void {
    this.end(undefined);
  }

  /** Returns false if the job had ended already. */
  fail(error: XypcreError): boolean {
    if (!this.end(error)) return false;
    this.onAbort?.();
    return true;
  }

  private end(error: XypcreError | undefined): boolean {
    if (this.ended) return false;
    this.ended = true;
    clearTimeout(this.deadline);
    clearTimeout(this.slowTimer);
    this.hooks.onEnd(error);
    return true;
  }
}
