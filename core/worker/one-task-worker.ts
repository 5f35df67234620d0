import { XypcreError } from '../../protocol/errors.js';
import type { Task } from '../functions/task.js';
import { WorkerProcess } from '../jobs/worker-process.js';
import type { EngineOptions } from '../pcre/engine.js';
import { builtFile } from '../runtime/bundle-paths.js';
import { RawJson } from '../runtime/raw-json.js';
import { sendTask, type Subject, type WorkerReply, type WorkerRequest } from './messages.js';

/** Starts a worker for a single task. The caller must kill it once the result has come, or is no longer wanted. */
export function runInOneTaskWorker(
  engine: EngineOptions,
  task: Task,
  subject: Subject,
): { result: Promise<unknown>; kill: () => Promise<void> } {
  const worker = new WorkerProcess<WorkerRequest, WorkerReply>(builtFile('worker.cjs'));
  const result = new Promise((resolve, reject) => {
    worker.listener = {
      onFrame({ header: reply, payload }) {
        if (reply.error) reject(XypcreError.fromRpc(reply.error));
        else if (reply.engine) sendTask(worker, { task }, subject);
        else resolve(new RawJson(payload).parse());
      },
      onCrash: reject,
    };
  });
  worker.send({ open: engine });
  return { result, kill: () => worker.kill() };
}
