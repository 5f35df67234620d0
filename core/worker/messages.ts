import type { Why } from '../../protocol/bridge.js';
import type { Diagnosis, EngineInfo } from '../../protocol/contract.js';
import type { RpcError } from '../../protocol/errors.js';
import type { Task } from '../functions/task.js';
import type { WorkerProcess } from '../jobs/worker-process.js';
import type { EngineOptions } from '../pcre/engine.js';
import { RawJson } from '../runtime/raw-json.js';

/** One subject or a list. A large one is still JSON, off the heap. */
export type Subject = string | string[] | RawJson;

/** A pattern with the same matches as a task's own. */
export type Cure = Pick<Diagnosis, 'suggestion' | 'changedGroups'>;

export interface TaskRequest {
  task: Task;
  /** The cure that this pattern has had before. It is run in the pattern's place if it suits the task. */
  cure?: Cure;
  /** The task has proved too slow, so look for a cure and run that. `index` is the subject to blame, if that is known. */
  findCure?: { index: number | undefined };
}

/** The first request opens the engine. Each later one is a task; without `subject`, the payload is its JSON. */
export type WorkerRequest = { open: EngineOptions } | (TaskRequest & { subject?: string | string[] });

/** A task's result is the payload. */
export interface WorkerReply {
  engine?: EngineInfo;
  error?: RpcError;
  /** The result has come from the request's `cure`. */
  isCured?: boolean;
  /** After `findCure`: the result has come from this diagnosis's suggestion. */
  found?: Why;
  /** The worker has grown large, and only ending it will free that memory. */
  bloated?: boolean;
}

/** A reply, with the result as JSON in UTF-8. */
export type Answer = [reply: WorkerReply, result?: Buffer[]];

export function sendTask(
  worker: WorkerProcess<WorkerRequest, WorkerReply>,
  request: TaskRequest,
  subject: Subject,
): void {
  if (subject instanceof RawJson) worker.send(request, subject.chunks);
  else worker.send({ ...request, subject });
}
