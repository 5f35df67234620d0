import { statSync } from 'node:fs';
import { WorkerProcess } from '../../../core/jobs/worker-process.js';
import type { Plan, Report } from '../../../core/run/plan.js';
import { builtFile } from '../../../core/runtime/bundle-paths.js';
import { SMALL_INPUT } from '../request/limits.js';

export type OwnWorker = WorkerProcess<Plan, Report>;

export function spawnWorker(stdin: 'pipe' | 'inherit'): OwnWorker {
  return new WorkerProcess(builtFile('command-worker.cjs'), stdin);
}

/**
 * Starts a worker before the command is even loaded, if its arguments look as if it will need one. The two starts
 * then overlap. It decides nothing: a worker that is not needed ends with the command.
 */
export function spawnAhead([command = '', ...args]: string[]): OwnWorker | undefined {
  if (!['match', 'capture', 'split', 'replace', 'test'].includes(command) || args.includes('-'))
    return undefined;
  if (args.length <= SMALL_INPUT.files && !args.some(isLargeFile)) return undefined;
  const worker = spawnWorker('inherit');
  // Nobody listens yet, so one that could not start is left for the command to start again.
  return worker.pid === undefined ? undefined : worker;
}

function isLargeFile(path: string): boolean {
  try {
    return (statSync(path, { throwIfNoEntry: false })?.size ?? 0) > SMALL_INPUT.bytes;
  } catch {
    return false;
  }
}
