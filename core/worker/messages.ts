import type { EngineInfo } from '../../protocol/contract.js';
import type { RpcError } from '../../protocol/errors.js';
import type { Task } from '../functions/task.js';
import type { EngineOptions } from '../pcre/engine.js';

/** The first request opens the engine. Each later one is a task; without `subject`, the payload is its JSON. */
export type WorkerRequest = { open: EngineOptions } | { task: Task; subject?: string | string[] };

/** A task's result is the payload. */
export interface WorkerReply {
  engine?: EngineInfo;
  error?: RpcError;
  /** The worker has grown large, and only ending it will free that memory. */
  bloated?: boolean;
}
