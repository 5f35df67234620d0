import type { JobInfo } from '../../protocol/contract.js';
import { timedOut, type XypcreError } from '../../protocol/errors.js';
import { now } from '../runtime/clock.js';

export interface JobHooks {
  /** 0 for none. It counts from the job's creation, time in a queue included. */
  timeoutMs: number;
  /** The time between reports that the job is slow. It is asked for anew each time. */
  promptMs(): number;
  onSlow(elapsedMs: number): void;
  onEnd(error: XypcreError | undefined): void;
}

/**
 * Work that runs a pattern, in the service or in the command. A timeout, a kill, Ctrl-C and a crash all end it in
 * the same way, through `fail`. It ends exactly once.
 */
export class Job {
  state: JobInfo['state'] = 'queued';
  /** Set by whoever does the work, to stop it should the job be ended from outside. */
  onAbort: (() => void) | undefined;
  private ended = false;
  private since = now();
  private readonly deadline: NodeJS.Timeout | undefined;
  private slowTimer: NodeJS.Timeout | undefined;

  constructor(private readonly hooks: JobHooks) {
    const { timeoutMs } = hooks;
    if (timeoutMs > 0) this.deadline = setTimeout(() => this.fail(timedOut(timeoutMs)), timeoutMs);
  }

  /** Time in the present state. */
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
    // A timer may fire up to a millisecond early by the job's own clock.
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
