import { XypcreError } from '../../protocol/errors.js';
import { WorkerProcess } from '../jobs/worker-process.js';
import type { EngineOptions } from '../pcre/engine.js';
import { builtFile } from '../runtime/bundle-paths.js';
import { RawJson } from '../runtime/raw-json.js';
import {
  sendTask,
  type Subject,
  type TaskRequest,
  type WorkerReply,
  type WorkerRequest,
} from './messages.js';

/** A worker for a single task. Its owner must kill the process once the answer has come, or is no longer wanted. */
export class OneTaskWorker {
  readonly process = new WorkerProcess<WorkerRequest, WorkerReply>(builtFile('worker.cjs'));
  readonly answer: Promise<{ reply: WorkerReply; result: RawJson }>;

  constructor(engine: EngineOptions, request: TaskRequest, subject: Subject) {
    const { process } = this;
    this.answer = new Promise((resolve, reject) => {
      process.listener = {
        onFrame({ header: reply, payload }) {
          if (reply.error) reject(XypcreError.fromRpc(reply.error));
          else if (reply.engine) sendTask(process, request, subject);
          else resolve({ reply, result: new RawJson(payload) });
        },
        onCrash: reject,
      };
    });
    process.send({ open: engine });
  }
}
