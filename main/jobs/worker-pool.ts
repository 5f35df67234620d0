import { availableParallelism } from 'node:os';
import { logEngine } from '../../core/pcre/describe-engine.js';
import type { EngineOptions } from '../../core/pcre/engine.js';
import type { EngineInfo } from '../../protocol/contract.js';
import { XypcreError } from '../../protocol/errors.js';
import type { PoolEngine } from './curing.js';
import { JobQueue } from './job-queue.js';
import type { Caller, ServiceJob } from './job.js';
import { PoolWorker, startWorker, type PoolWorkerListener } from './pool-worker.js';

/** A job that has run this long may run much longer, so another worker is started. */
const STUCK_MS = 25;
const IDLE_MS = 10_000;
const BLOATED_IDLE_MS = 1500;
const SWEEP_MS = 500;
const START_ATTEMPTS = 5;

/** Keeps one worker warm, starts more while others are stuck, and ends idle ones. */
export class WorkerPool implements PoolWorkerListener {
  private readonly workers = new Set<PoolWorker>();
  /** A stack, so that the most recently used worker is reused and the others time out. */
  private idle: PoolWorker[] = [];
  private readonly dying = new Set<Promise<void>>();
  private readonly queue = new JobQueue();
  private setup!: PoolEngine;
  private info!: EngineInfo;
  private growTimer: NodeJS.Timeout | undefined;
  private sweepTimer: NodeJS.Timeout | undefined;
  private failedStarts = 0;
  private closed = false;

  private constructor(private readonly limit: () => number) {}

  static async start(options: EngineOptions, limit: () => number): Promise<WorkerPool> {
    const pool = new WorkerPool(limit);
    await pool.useEngine(options);
    return pool;
  }

  get engine(): EngineInfo {
    return this.info;
  }

  get options(): EngineOptions {
    return this.setup.options;
  }

  get pids(): number[] {
    return [...this.workers].flatMap(({ process, job }) =>
      [process.pid ?? [], job?.curing?.pid ?? []].flat(),
    );
  }

  /**
   * Switches the engine. Throws, and changes nothing, if it cannot be loaded. Running jobs finish on the old engine.
   */
  async useEngine(options: EngineOptions): Promise<void> {
    const worker = await startWorker(options);
    if (this.closed) return worker.process.kill();
    if (worker.engine) logEngine(worker.engine);
    this.setup = worker.setup;
    this.workers.add(worker);
    worker.listener = this;
    for (const old of this.idle.splice(0)) old.end();
    this.onIdle(worker);
  }

  submit(job: ServiceJob): void {
    if (this.closed) job.fail(new XypcreError('killed', 'the service is stopping'));
    else this.queue.add(job);
    this.dispatch();
  }

  /**
   * Gives queued jobs to idle workers. Also call this when a caller is no longer congested, or the worker limit
   * changes.
   */
  dispatch(): void {
    while (this.idle.length > 0) {
      const job = this.queue.take((caller) => this.mayStart(caller));
      if (!job) return;
      this.idle.pop()?.run(job);
    }
    if (!this.closed) this.growTimer ??= setTimeout(() => this.grow(), STUCK_MS);
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.growTimer);
    clearTimeout(this.sweepTimer);
    for (const worker of this.workers) worker.end();
    await Promise.all(this.dying);
  }

  onIdle(worker: PoolWorker): void {
    this.failedStarts = 0;
    if (worker.setup !== this.setup) return worker.end();
    this.info = worker.engine ?? this.info;
    this.idle.push(worker);
    this.dispatch();
    if (worker.bloated || this.workers.size > 1) this.sweepTimer ??= setTimeout(() => this.sweep(), SWEEP_MS);
  }

  onKill(closed: Promise<void>): void {
    this.dying.add(closed);
    void closed.then(() => this.dying.delete(closed));
  }

  onGone(worker: PoolWorker, startError?: XypcreError): void {
    this.workers.delete(worker);
    this.idle = this.idle.filter((other) => other !== worker);

    if (startError && ++this.failedStarts >= START_ATTEMPTS) {
      // Stop trying until the next job comes.
      this.failedStarts = 0;
      this.queue.failAll(startError);
    } else {
      this.dispatch();
    }
  }

  /**
   * The last free worker is reserved for a caller that has nothing running, so that one script cannot occupy them all.
   */
  private mayStart(caller: Caller): boolean {
    let running = 0;
    let holdsOne = false;
    for (const { job } of this.workers) {
      if (job) running++;
      if (job?.spec.caller === caller) holdsOne = true;
    }
    return !caller.congested && running < this.limit() - (holdsOne ? 1 : 0);
  }

  private grow(): void {
    this.growTimer = undefined;
    if (this.idle.length > 0) return;
    const jobs = [...this.workers].flatMap((worker) => worker.job ?? []);
    const stuck = jobs.filter((job) => job.elapsedMs >= STUCK_MS).length;
    const needed =
      stuck > 0 ? stuck + this.queue.size + 1 : Math.min(this.queue.size, availableParallelism());
    const wanted = Math.min(Math.max(needed, 1), this.limit());
    for (let size = this.workers.size; size < wanted; size++)
      this.workers.add(new PoolWorker(this.setup, this));
    if (stuck < jobs.length) this.dispatch();
  }

  private sweep(): void {
    this.sweepTimer = undefined;
    for (const worker of this.idle) {
      const idleMs = performance.now() - worker.idleSince;
      const surplus = this.workers.size > this.limit() || (idleMs > IDLE_MS && this.idle.length > 1);
      if (surplus || (worker.bloated && idleMs > BLOATED_IDLE_MS)) worker.end();
    }
    if (this.idle.length > 1 || this.idle[0]?.bloated)
      this.sweepTimer = setTimeout(() => this.sweep(), SWEEP_MS);
  }
}
