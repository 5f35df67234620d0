import { isFunction, type FunctionTask, type Task } from '../../core/functions/task.js';
import type { EngineOptions } from '../../core/pcre/engine.js';
import type { RawJson } from '../../core/runtime/raw-json.js';
import { setsOwnLimit } from '../../core/syntax/own-limit.js';
import type { Cure, Subject } from '../../core/worker/messages.js';
import { OneTaskWorker } from '../../core/worker/one-task-worker.js';
import type { Why } from '../../protocol/bridge.js';
import type { KnownCures } from './known-cures.js';

/** A job with `cure` that has run this long is diagnosed. */
const SLOW_MS = 1000;

/** The author of a pattern with a limit has said when it is to give up. */
export function isCurable(task: Task): task is FunctionTask {
  return isFunction(task) && !setsOwnLimit(task.pattern);
}

/** The engine that a pool's workers open. A cure is found for one engine, so each has its own. */
export interface PoolEngine {
  options: EngineOptions;
  cures: KnownCures;
}

export interface CuringListener {
  /** The second worker has the job's result. `why` is set if that came from a cure. */
  onResult(result: RawJson, why: Why | undefined): void;
  /** A process has been killed, and will have exited when this resolves. */
  onKill(closed: Promise<void>): void;
}

/**
 * The attempt to finish one running job with a cure. It has a second worker, outside the pool, so that it needs no free
 * one and the job's own pattern goes on meanwhile.
 */
export class Curing {
  /** The earlier cure that the job's own worker is to run. */
  readonly known: Why | undefined;
  /** Set once the attempt has started. */
  state: 'trying' | 'failed' | undefined;
  private isStopped = false;
  private worker: OneTaskWorker | undefined;
  private outcome: Promise<void> | undefined;
  private readonly timer: NodeJS.Timeout | undefined;

  private constructor(
    private readonly task: FunctionTask,
    private readonly subject: Subject,
    private readonly engine: PoolEngine,
    private readonly listener: CuringListener,
  ) {
    if (!task.cure) return;
    this.known = engine.cures.of(task);
    this.timer = setTimeout(() => void this.start(), SLOW_MS);
  }

  /** Returns `undefined` for a job that is never cured. */
  static of(task: Task, subject: Subject, engine: PoolEngine, listener: CuringListener): Curing | undefined {
    return isCurable(task) ? new Curing(task, subject, engine, listener) : undefined;
  }

  /** Whether the call or the user has asked for a cure. */
  get isWanted(): boolean {
    return this.task.cure === true || this.outcome !== undefined;
  }

  get cure(): Cure | undefined {
    const { suggestion, changedGroups } = this.known?.diagnosis ?? {};
    return suggestion && changedGroups ? { suggestion, changedGroups } : undefined;
  }

  get pid(): number | undefined {
    return this.worker?.process.pid;
  }

  /**
   * Starts the attempt, unless it has been made, and resolves when it has ended. An attempt on a list has to guess the
   * slow subject, so if that fails, one more is made once the `index` is known.
   */
  start(index?: number): Promise<void> {
    if (this.outcome && index === undefined) return this.outcome;
    return (this.outcome = this.outcome?.then(() => this.attempt(index)) ?? this.attempt(index));
  }

  /** Called when the job has ended. */
  stop(): void {
    this.isStopped = true;
    clearTimeout(this.timer);
    this.killWorker();
  }

  private async attempt(index: number | undefined): Promise<void> {
    if (this.isStopped) return;
    const { task, subject, engine, cure } = this;
    this.state = 'trying';
    this.worker = new OneTaskWorker(engine.options, { task, cure, findCure: { index } }, subject);
    // However the attempt fails, the job ends as it would have without it.
    const answer = await Promise.race([this.worker.answer, this.worker.process.closed]).catch(
      () => undefined,
    );
    this.killWorker();
    if (!answer) {
      this.state = 'failed';
      return;
    }
    const { found } = answer.reply;
    if (found) engine.cures.add(task, found);
    if (!this.isStopped) this.listener.onResult(answer.result, found);
  }

  private killWorker(): void {
    if (this.worker) this.listener.onKill(this.worker.process.kill());
    this.worker = undefined;
  }
}
