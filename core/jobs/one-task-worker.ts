import { XypcreError } from '../../protocol/errors.js';
import { builtFile } from '../bundle-paths.js';
import type { Task } from '../functions/task.js';
import type { EngineOptions } from '../pcre/engine.js';
import { RawJson } from '../raw-json.js';
import type { WorkerReply, WorkerRequest } from './worker-messages.js';
import { WorkerProcess } from './worker-process.js';

/** A worker for a single task. It starts at once, so that it is ready by the time the subjects are. */
export class OneTaskWorker {
  private readonly process = new WorkerProcess<WorkerRequest, WorkerReply>(builtFile('worker.cjs'));

  constructor(private readonly engine: EngineOptions) {}

  /** To be called before the event loop next turns. */
  run(task: Task, subject: string | string[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.process.listener = {
        onFrame: ({ header: { error, engine }, payload }) => {
          if (error) reject(XypcreError.fromRpc(error));
          else if (engine) this.process.send({ task, subject });
          else resolve(new RawJson(payload).parse());
        },
        onCrash: reject,
      };
      this.process.send({ open: this.engine });
    });
  }

  kill(): Promise<void> {
    return this.process.kill();
  }
}
