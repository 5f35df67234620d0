import type { Client } from '../client/index.js';
import { patternOptionsOf, type ReplaceTask } from '../core/functions/task.js';
import { Job } from '../core/jobs/job.js';
import { now } from '../core/runtime/clock.js';
import type { Params } from '../protocol/contract.js';
import { findService, stateFolder } from '../protocol/discovery.js';
import { XypcreError } from '../protocol/errors.js';
import type { PatternCall } from './call.js';
import { CALLER_NAME, EXIT } from './commands.js';
import { giveHints } from './hints.js';
import { reportError } from './output/errors.js';
import { notify } from './output/terminal.js';
import { onSignal } from './signals.js';

const MIN_PAUSE_MS = 100;
const MAX_PAUSE_MS = 1000;
/** How long the command waits, before exiting, for the service to record that its job has ended. */
const DETACH_WAIT_MS = 500;
const FAILURES = ['match_limit', 'timeout', 'crashed'] as const;

class Interrupted extends XypcreError {
  constructor(readonly status: number) {
    super('killed', 'interrupted');
  }
}

/**
 * Runs a command's work as a job, and returns the exit status. A timeout, a kill in the monitor or a signal stops
 * waiting for `work` at once. Whatever `work` has started is then ended by the clean-ups that it registered with
 * `job.defer`.
 */
export async function runAsJob(
  call: PatternCall,
  work: (job: CommandJob) => Promise<number>,
): Promise<number> {
  const job = new CommandJob(call);
  try {
    const status = await job.race(work(job));
    await job.close();
    return status;
  } catch (error) {
    await job.close(error);
    if (error instanceof XypcreError && 'status' in error) return (error as Interrupted).status;
    if (!(error instanceof XypcreError)) throw error;
    reportError(error, call.task.pattern);
    if (error.kind === 'bad_pattern')
      giveHints(call, { outcome: 'invalid' }, call.string === undefined ? [] : [call.string]);
    if (error.kind === 'bad_replacement') giveHints(call, { outcome: 'untried' }, []);
    return EXIT.error;
  }
}

/**
 * A command's job. If a service is running, the job is attached to it, so that it shows in the monitor and can be
 * killed there.
 *
 * Waiting for input or for a pager does not count as work. A pause that is longer than the work before it ends the job,
 * and further work starts a new one.
 */
export class CommandJob {
  /**
   * Returns the text that is being searched, for the monitor's "Why?". It is called only if the job is slow or fails.
   */
  subject: () => string | undefined = () => undefined;
  /** Returns the file that is being searched, which the monitor shows. */
  file: () => string | undefined = () => undefined;
  /** Set if a part of the work has failed, though the rest goes on. */
  failure: XypcreError | undefined;

  private service: Promise<Client | undefined> | undefined;
  private job: Job | undefined;
  private attached = false;
  private reportedSize = 0;
  private lastReport: Promise<unknown> | undefined;
  private readonly cleanUps: ((error: unknown) => unknown)[] = [];
  private readonly stopped: Promise<never>;
  private stop!: (error: unknown) => void;
  private isClosed = false;
  private pauseTimer: NodeJS.Timeout | undefined;
  private pauseCreditMs = 0;
  private since = 0;

  constructor(private readonly call: PatternCall) {
    this.stopped = new Promise((_resolve, reject) => (this.stop = reject));
    this.cleanUps.push(onSignal((status) => this.stop(new Interrupted(status))));
  }

  race<Result>(work: Promise<Result>): Promise<Result> {
    return Promise.race([work, this.stopped]);
  }

  /**
   * Registers a clean-up for the job's end. It receives the error that ended the job, if any. Clean-ups run in reverse
   * order.
   */
  defer(cleanUp: (error: unknown) => unknown): void {
    this.cleanUps.push(cleanUp);
  }

  /** Connects to the service on first use. Gives `undefined` if none is running. */
  connect(): Promise<Client | undefined> {
    return (this.service ??= connectIfRunning());
  }

  /**
   * Starts the timeout and the "still running" notices. The job appears in the monitor only once `working` is called.
   */
  start(): void {
    const { task, settings } = this.call;
    let rounds = 0;
    this.job ??= new Job({
      timeoutMs: task.timeoutMs ?? settings.timeoutMs,
      promptMs: () => 1000 * settings.promptSeconds,
      onSlow: () =>
        notify(
          `still running after ${Number((++rounds * settings.promptSeconds).toFixed(1))} s; Ctrl-C aborts`,
        ),
      onEnd: (error) => error && this.stop(error),
    });
    if (this.job.state === 'queued') this.job.start();
  }

  working(size: number): void {
    this.start();
    if (!this.attached) this.attach(size);
    // A pipe's size grows as it is read.
    if (size > 2 * this.reportedSize) this.describe({ size: (this.reportedSize = size) });
    if (!this.pauseTimer) return;
    clearTimeout(this.pauseTimer);
    this.pauseTimer = undefined;
    this.pauseCreditMs -= this.takeElapsedMs();
  }

  waiting(): void {
    if (!this.job || this.pauseTimer) return;
    this.pauseCreditMs = Math.min(this.pauseCreditMs + this.takeElapsedMs(), MAX_PAUSE_MS);
    this.pauseTimer = setTimeout(() => this.endJob(), Math.max(this.pauseCreditMs, 1));
  }

  /** Sends the service the text that is being searched. */
  shareSubject(): void {
    this.reportToService((client) =>
      client.call('jobs.describe', { string: this.subject(), file: this.file() }),
    );
  }

  /** For work in this process, which nothing else would stop once the job has been killed. */
  throwIfEnded(): void {
    if (this.isClosed) throw new XypcreError('killed', 'the job has ended');
  }

  async close(error?: unknown): Promise<void> {
    this.isClosed = true;
    this.endJob(error instanceof XypcreError ? error : this.failure);
    for (const cleanUp of this.cleanUps.reverse()) await cleanUp(error);
    if (this.lastReport)
      await Promise.race([this.lastReport, new Promise((resolve) => setTimeout(resolve, DETACH_WAIT_MS))]);
  }

  private attach(size: number): void {
    const { method, pattern } = this.call.task;
    this.attached = true;
    this.reportedSize = size;
    this.pauseCreditMs = MIN_PAUSE_MS;
    this.takeElapsedMs();
    // The service answers `jobs.attach` only when the job ends, so do not wait for it.
    this.reportToService((client) => {
      client.call('jobs.attach', { method, pattern, size }).catch((error: unknown) => {
        if (error instanceof XypcreError && error.kind === 'killed') this.job?.fail(error);
      });
    });
    const { task } = this.call;
    const { replace, mode, max } = task.method === 'pcrereplace' ? task : ({} as Partial<ReplaceTask>);
    this.describe({ ...patternOptionsOf(task), replace, mode, max, file: this.file() });
  }

  private describe(params: Params<'jobs.describe'>): void {
    this.reportToService((client) => client.call('jobs.describe', params));
  }

  private endJob(error?: XypcreError): void {
    clearTimeout(this.pauseTimer);
    this.job?.finish();
    // For a killed job, skip `jobs.detach`: the service records a closed socket as killed.
    if (this.attached && error?.kind !== 'killed') {
      const failure = FAILURES.find((kind) => kind === error?.kind);
      if (failure) this.shareSubject();
      this.reportToService((client) => client.call('jobs.detach', { failure }));
    }
    this.job = this.pauseTimer = undefined;
    this.attached = false;
  }

  /** The job does not depend on the service, so errors in reporting to it are ignored. */
  private reportToService(send: (client: Client) => unknown): void {
    this.lastReport = this.connect()
      .then((client) => client && send(client))
      .catch(() => undefined);
  }

  private takeElapsedMs(): number {
    const before = this.since;
    this.since = now();
    return this.since - before;
  }
}

async function connectIfRunning(): Promise<Client | undefined> {
  if (!findService(stateFolder())) return undefined;
  const { connect } = await import('../client/index.js');
  return connect({ name: CALLER_NAME }).catch((error: Error & { reason?: string }) => {
    if (error.reason === 'silent') notify(`${error.message}; going on without it`);
    return undefined;
  });
}
