import type { Frame } from '../../core/jobs/frames.js';
import { WorkerProcess } from '../../core/jobs/worker-process.js';
import type { EngineOptions } from '../../core/pcre/engine.js';
import { builtFile } from '../../core/runtime/bundle-paths.js';
import { RawJson } from '../../core/runtime/raw-json.js';
import { sendTask, type WorkerReply, type WorkerRequest } from '../../core/worker/messages.js';
import type { Why } from '../../protocol/bridge.js';
import type { EngineInfo } from '../../protocol/contract.js';
import { badParam, messageOf, XypcreError } from '../../protocol/errors.js';
import { Curing, type CuringListener, type PoolEngine } from './curing.js';
import type { ServiceJob } from './job.js';
import { KnownCures } from './known-cures.js';

export interface PoolWorkerListener {
  /** The worker has opened its engine, or finished a job. */
  onIdle(worker: PoolWorker): void;
  /** The worker has ended. `startError` is set if it never became ready. */
  onGone(worker: PoolWorker, startError?: XypcreError): void;
  onKill: CuringListener['onKill'];
}

/** A worker process as the pool sees it: starting, idle, or running one job. */
export class PoolWorker {
  readonly process: WorkerProcess<WorkerRequest, WorkerReply>;
  engine: EngineInfo | undefined;
  job: ServiceJob | undefined;
  idleSince = 0;
  bloated = false;
  /** The process has given up on its job, which waits for a cure. */
  private hasGivenUp = false;

  constructor(
    readonly setup: PoolEngine,
    public listener: PoolWorkerListener,
  ) {
    this.process = new WorkerProcess(builtFile('worker.cjs'));
    this.process.listener = { onFrame: (frame) => this.receive(frame), onCrash: (error) => this.end(error) };
    this.process.send({ open: setup.options });
  }

  run(job: ServiceJob): void {
    if (!job.spec.work) throw new Error('an attached job has no work for a worker');
    const { task, subject } = job.spec.work;
    job.curing = Curing.of(task, subject, this.setup, {
      onResult: (result, why) => this.finishBySecondWorker(result, why),
      onKill: (closed) => this.listener.onKill(closed),
    });
    sendTask(this.process, { task, cure: job.curing?.cure }, subject);
    this.hasGivenUp = false;
    this.job = job;
    job.onAbort = () => this.end();
    job.start();
  }

  /** Kills the process. Its job, if any, fails with `error`. */
  end(error?: XypcreError): void {
    const job = this.release();
    if (error) job?.fail(error);
    this.listener.onKill(this.process.kill());
    this.listener.onGone(this, this.engine ? undefined : error);
  }

  private receive({ header: reply, payload }: Frame<WorkerReply>): void {
    const error = reply.error && XypcreError.fromRpc(reply.error);
    this.engine ??= reply.engine;
    if (!this.engine) return this.end(error);

    this.bloated = reply.bloated ?? this.bloated;
    const { job } = this;
    const curing = job?.curing;
    if (!error) return this.succeed(new RawJson(payload), reply.isCured ? curing?.known : undefined);
    const waitsForCure = error.kind === 'match_limit' && curing?.isWanted === true;
    if (!waitsForCure) return this.fail(error);
    // The job keeps this worker, so that there are no more attempts at once than the worker limit allows.
    this.hasGivenUp = true;
    void curing.start(error.details.index).then(() => this.job === job && this.fail(error));
  }

  private finishBySecondWorker(result: RawJson, why: Why | undefined): void {
    if (this.hasGivenUp) return this.succeed(result, why);
    this.release()?.succeed(result, why);
    this.end();
  }

  private succeed(result: RawJson, curedBy: Why | undefined): void {
    this.release()?.succeed(result, curedBy);
    this.becomeIdle();
  }

  private fail(error: XypcreError): void {
    this.release()?.fail(error);
    this.becomeIdle();
  }

  private becomeIdle(): void {
    this.idleSince = performance.now();
    this.listener.onIdle(this);
  }

  private release(): ServiceJob | undefined {
    const { job } = this;
    this.job = undefined;
    if (!job) return undefined;
    job.curing?.stop();
    job.onAbort = job.curing = undefined;
    return job;
  }
}

/** Starts a worker and waits until it has opened its engine, which proves that these options work. */
export function startWorker(options: EngineOptions): Promise<PoolWorker> {
  return new Promise((resolve, reject) => {
    new PoolWorker(
      { options, cures: new KnownCures() },
      {
        onIdle: resolve,
        onKill: () => undefined,
        onGone: (_worker, error) => reject(error ?? new Error('the worker was ended')),
      },
    );
  });
}

/** Throws unless the path is empty, or names a PCRE2 library that can be loaded. */
export async function checkLibrary(libraryPath: string): Promise<void> {
  if (libraryPath === '') return;
  const worker = await startWorker({ engine: 'native', libraryPath }).catch((error: unknown) => {
    const cause = messageOf(error).replace(/^.*?: /, '');
    throw badParam('libraryPath', `cannot be loaded (${cause}); name a libpcre2-8 file, or leave it empty`);
  });
  await worker.process.kill();
}
