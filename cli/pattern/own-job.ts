import { setTimeout as sleep } from 'node:timers/promises';
import type { Params, Settings } from '../../protocol/contract.js';
import { timedOut, XypcreError } from '../../protocol/errors.js';
import type { Client } from '../../client/client.js';

const MIN_PAUSE_MS = 100;
const MAX_PAUSE_MS = 1000;
const FAREWELL_MS = 500;
const FAILURES = ['match_limit', 'timeout', 'crashed'] as const;

export interface OwnJobListener {
  onSlow(elapsedMs: number): void;
  /** It timed out, or was killed in the service. */
  onAbort(error: XypcreError): void;
}

/**
 * The work of the command's own worker, as a job: with its clocks, and attached to the service if there is one,
 * so that it shows in the monitor and can be killed there. Waiting for input or for a pager is no work: a pause
 * longer than the work before it ends the job, and more work starts another.
 */
export class OwnJob {
  private timers: NodeJS.Timeout[] | undefined;
  private pauseTimer: NodeJS.Timeout | undefined;
  private allowanceMs = 0;
  private since = 0;

  constructor(
    private readonly job: Omit<Params<'jobs.attach'>, 'size'> & Pick<Settings, 'timeoutMs' | 'promptSeconds'>,
    private readonly service: Promise<Client | undefined>,
    private readonly listener: OwnJobListener,
  ) {}

  working(size: number): void {
    if (!this.timers) return this.begin(size);
    if (!this.pauseTimer) return;
    clearTimeout(this.pauseTimer);
    this.pauseTimer = undefined;
    this.allowanceMs -= this.lap();
  }

  waiting(): void {
    if (!this.timers) return;
    this.allowanceMs = Math.min(this.allowanceMs + this.lap(), MAX_PAUSE_MS);
    this.pauseTimer = setTimeout(() => void this.end(), Math.max(this.allowanceMs, 1));
  }

  /** A service that does not answer holds nothing up. */
  async end(error?: XypcreError): Promise<void> {
    for (const timer of [...(this.timers ?? []), this.pauseTimer]) clearTimeout(timer);
    const attached = this.timers !== undefined;
    this.timers = this.pauseTimer = undefined;
    // Leaving without a word is how a killed job ends.
    if (!attached || error?.kind === 'killed') return;
    const failure = FAILURES.find((kind) => kind === error?.kind);
    const detached = this.service
      .then((client) => client?.call('jobs.detach', { failure }))
      .catch(() => undefined);
    await Promise.race([detached, sleep(FAREWELL_MS)]);
  }

  private begin(size: number): void {
    const { method, pattern, timeoutMs, promptSeconds } = this.job;
    let rounds = 0;
    this.timers = [
      setInterval(() => this.listener.onSlow(++rounds * promptSeconds * 1000), promptSeconds * 1000),
    ];
    if (timeoutMs > 0)
      this.timers.push(setTimeout(() => this.listener.onAbort(timedOut(timeoutMs)), timeoutMs));
    this.allowanceMs = MIN_PAUSE_MS;
    this.lap();
    this.service
      .then((client) => client?.call('jobs.attach', { method, pattern, size }))
      .catch((error: unknown) => {
        if (error instanceof XypcreError && error.kind === 'killed') this.listener.onAbort(error);
      });
  }

  private lap(): number {
    const before = this.since;
    this.since = performance.now();
    return this.since - before;
  }
}
