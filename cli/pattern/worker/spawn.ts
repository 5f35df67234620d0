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
 * Starts a worker before the command is loaded, if the arguments suggest that one will be needed, so that the two
 * starts overlap. A wrong guess does no harm: an unused worker ends with the command.
 */
export function spawnAhead([command = '', ...args]: string[]): OwnWorker | undefined {
  if (!['match', 'capture', 'split', 'replace', 'test'].includes(command) || args.includes('-'))
    return undefined;
  const hasFolders = args.some((arg) => /^(?:--recursive|-[a-zA-Z]{0,3}r[a-zA-Z]{0,3})$/.test(arg));
  if (!hasFolders && args.length <= SMALL_INPUT.files && !args.some(isLargeFile)) return undefined;
  const worker = spawnWorker('inherit');
  // If spawning failed, nothing is listening for the error yet. The command will try again, and report it.
  return worker.pid === undefined ? undefined : worker;
}

function isLargeFile(path: string): boolean {
  try {
    return (statSync(path, { throwIfNoEntry: false })?.size ?? 0) > SMALL_INPUT.bytes;
  } catch {
    return false;
  }
}
