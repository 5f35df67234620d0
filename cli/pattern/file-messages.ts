import type { WorkerProcess } from '../../core/jobs/worker-process.js';
import type { EngineOptions } from '../../core/pcre/engine.js';
import type { RpcError } from '../../protocol/errors.js';
import type { ReplaceTask, TokenTask } from '../../protocol/task.js';
import type { PatternRequest } from './request.js';

export type FileWorker = WorkerProcess<Plan, Report>;

/** All that the command's worker is told. */
export interface Plan extends Pick<PatternRequest, 'files' | 'style' | 'flags'> {
  task: TokenTask | ReplaceTask;
  engine: EngineOptions;
}

export interface Progress {
  /** From 0. */
  file: number;
  bytes: number;
  /** 0 for a pipe. */
  totalBytes: number;
}

/** What it reports back. */
export type Report =
  | { type: 'working'; progress: Progress }
  /** For input to come, or for output to be read. */
  | { type: 'waiting'; forTerminal: boolean }
  | { type: 'notice'; message: string }
  /** A file to remove, should the worker be killed. */
  | { type: 'temporary'; path: string }
  | { type: 'done'; status: number; error?: RpcError };
