import type * as threads from 'node:worker_threads';
import { startWorkerLogging } from '../log/log.js';
import { loadGlibc } from '../runtime/koffi.js';
import { lateRequire } from '../runtime/late-require.js';

/** A pipe that the parent holds open and never writes to. */
const LIFELINE_FD = 4;

const WATCHER = `
  const pipe = new (require('node:net').Socket)({ fd: ${LIFELINE_FD}, writable: false });
  pipe.on('error', () => {}).on('close', () => process.kill(process.pid, 'SIGKILL')).resume();
`;

/**
 * To be called first in a worker. Its log then goes to its parent, and it dies with its parent, even in the middle of
 * a match, but no sooner.
 */
export function bindToParent(parentPid: number): void {
  startWorkerLogging();
  // A terminal sends Ctrl-C to the whole process group; what it ends is for the parent to say.
  process.on('SIGINT', () => undefined);
  if (!askKernel()) startWatcher();
  else if (process.ppid !== parentPid) process.exit(1);
}

function startWatcher(): void {
  const { Worker } = lateRequire<typeof threads>('node:worker_threads');
  new Worker(WATCHER, { eval: true }).unref();
}

/** Linux can do the watching, which saves a thread's start-up and memory. */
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
