import type { Frame } from '../../core/jobs/frames.js';
import { WorkerProcess } from '../../core/jobs/worker-process.js';
import type { EngineOptions } from '../../core/pcre/engine.js';
import { builtFile } from '../../core/runtime/bundle-paths.js';
import { RawJson } from '../../core/runtime/raw-json.js';
import { sendTask, type WorkerReply, type WorkerRequest } from '../../core/worker/messages.js';
import type { EngineInfo } from '../../protocol/contract.js';
import { badParam, messageOf, XypcreError } from '../../protocol/errors.js';
import type { ServiceJob } from './job.js';

export interface PoolWorkerListener {
  /** The worker has opened its engine, or finished a job. */
  onIdle(worker: PoolWorker): void;
  /** The worker has ended. `startError` is set if it never became ready. */
  onGone(worker: PoolWorker, startError?: XypcreError): void;
}

/** A worker process as the pool sees it: starting, idle, or running one job. */
export class PoolWorker {
  readonly process: WorkerProcess<WorkerRequest, WorkerReply>;
  engine: EngineInfo | undefined;
  job: ServiceJob | undefined;
  idleSince = 0;
  bloated = false;

  constructor(
    readonly options: EngineOptions,
    public listener: PoolWorkerListener,
  ) {
    this.process = new WorkerProcess(builtFile('worker.cjs'));
    this.process.listener = { onFrame: (frame) => this.receive(frame), onCrash: (error) => this.end(error) };
    this.process.send({ open: options });
  }

  run(job: ServiceJob): void {
    if (!job.spec.work) throw new Error('an attached job has no work for a worker');
    const { task, subject } = job.spec.work;
    sendTask(this.process, { task }, subject);
    this.job = job;
    job.onAbort = () => this.end();
    job.start();
  }

  /** Kills the process. Its job, if any, fails with `error`. */
  end(error?: XypcreError): void {
    const job = this.release();
    if (error) job?.fail(error);
    void this.process.kill();
    this.listener.onGone(this, this.engine ? undefined : error);
  }

  private receive({ header: reply, payload }: Frame<WorkerReply>): void {
    const error = reply.error && XypcreError.fromRpc(reply.error);
    this.engine ??= reply.engine;
    if (!this.engine) return this.end(error);

    const job = this.release();
    if (error) job?.fail(error);
    else job?.succeed(new RawJson(payload));
    this.bloated = reply.bloated ?? this.bloated;
    this.idleSince = performance.now();
    this.listener.onIdle(this);
  }

  private release(): ServiceJob | undefined {
    const { job } = this;
    if (job) job.onAbort = undefined;
    this.job = undefined;
    return job;
  }
}

/** Starts a worker and waits until it has opened its engine, which proves that these options work. */
export function startWorker(options: EngineOptions): Promise<PoolWorker> {
  return new Promise((resolve, reject) => {
    new PoolWorker(options, {
      onIdle: resolve,
      onGone: (_worker, error) => reject(error ?? new Error('the worker was ended')),
    });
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
