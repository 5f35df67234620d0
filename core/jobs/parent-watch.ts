import type * as threads from 'node:worker_threads';
import { startWorkerLogging } from '../log/log.js';
import { loadGlibc } from '../runtime/koffi.js';
import { lateRequire } from '../runtime/late-require.js';

/** A pipe that the parent holds open and never writes to. It closes when the parent dies. */
const LIFELINE_FD = 4;

const WATCHER = `
  const pipe = new (require('node:net').Socket)({ fd: ${LIFELINE_FD}, writable: false });
  pipe.on('error', () => {}).on('close', () => process.kill(process.pid, 'SIGKILL')).resume();
`;

/**
 * Call this first in a worker. It sends the worker's log to its parent, and makes the worker die when its parent does,
 * even in the middle of a match.
 */
export function startAsWorker(parentPid: number): void {
  startWorkerLogging();
  // A terminal sends Ctrl-C to the whole process group. Ignore it: the parent decides which workers to kill.
  process.on('SIGINT', () => undefined);
  if (!askKernel()) startWatcher();
  else if (process.ppid !== parentPid) process.exit(1);
}

function startWatcher(): void {
  const { Worker } = lateRequire<typeof threads>('node:worker_threads');
  new Worker(WATCHER, { eval: true }).unref();
}

/**
 * Asks Linux to kill this process when its parent dies, which saves starting a thread. Returns false if that cannot be
 * done.
 */
function askKernel(): boolean {
  const PR_SET_PDEATHSIG = 1;
  const SIGKILL = 9;
  try {
    if (process.platform !== 'linux') return false;
    return loadGlibc().func('int prctl(int, unsigned long)')(PR_SET_PDEATHSIG, SIGKILL) === 0;
  } catch {
    return false;
  }
}
