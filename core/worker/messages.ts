import type { EngineInfo } from '../../protocol/contract.js';
import type { RpcError } from '../../protocol/errors.js';
import type { Task } from '../functions/task.js';
import type { WorkerProcess } from '../jobs/worker-process.js';
import type { EngineOptions } from '../pcre/engine.js';
import { RawJson } from '../runtime/raw-json.js';

/** One subject or a list. A large one is still JSON, off the heap. */
export type Subject = string | string[] | RawJson;

export interface TaskRequest {
  task: Task;
}

/** The first request opens the engine. Each later one is a task; without `subject`, the payload is its JSON. */
export type WorkerRequest = { open: EngineOptions } | (TaskRequest & { subject?: string | string[] });

/** A task's result is the payload. */
export interface WorkerReply {
  engine?: EngineInfo;
  error?: RpcError;
  /** The worker has grown large, and only ending it will free that memory. */
  bloated?: boolean;
}

export function sendTask(
  worker: WorkerProcess<WorkerRequest, WorkerReply>,
  request: TaskRequest,
  subject: Subject,
): void {
  if (subject instanceof RawJson) worker.send(request, subject.chunks);
  else worker.send({ ...request, subject });
}
