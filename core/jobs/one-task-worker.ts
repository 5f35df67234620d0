import { XypcreError } from '../../protocol/errors.js';
import { builtFile } from '../bundle-paths.js';
import type { Task } from '../functions/task.js';
import type { EngineOptions } from '../pcre/engine.js';
import { RawJson } from '../raw-json.js';
import type { WorkerReply, WorkerRequest } from './worker-messages.js';
import { WorkerProcess } from './worker-process.js';

/** Starts a worker for a single task. It is to be killed when the result has come, or is no longer wanted. */
export function runInOneTaskWorker(
  engine: EngineOptions,
  task: Task,
  subject: string[],
): { result: Promise<unknown>; kill: () => Promise<void> } {
  const worker = new WorkerProcess<WorkerRequest, WorkerReply>(builtFile('worker.cjs'));
  const result = new Promise((resolve, reject) => {
    worker.listener = {
      onFrame({ header: reply, payload }) {
        if (reply.error) reject(XypcreError.fromRpc(reply.error));
        else if (reply.engine) worker.send({ task, subject });
        else resolve(new RawJson(payload).parse());
      },
      onCrash: reject,
    };
  });
  worker.send({ open: engine });
  return { result, kill: () => worker.kill() };
}
