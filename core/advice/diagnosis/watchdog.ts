import { Worker } from 'node:worker_threads';
import { MIB } from '../../../protocol/limits.js';
import { CHANNEL_FD } from '../../jobs/frames.js';

const WATCHER = `
  const { deadline, bloatedBytes, ifBloated } = require('node:worker_threads').workerData;
  for (;;) {
    Atomics.wait(deadline, 0, deadline[0], 20);
    const { user, system } = process.cpuUsage();
    if ((user + system) / 1000 <= Atomics.load(deadline, 0)) continue;
    if (process.memoryUsage.rss() > bloatedBytes) require('node:fs').writeSync(${CHANNEL_FD}, ifBloated);
    process.kill(process.pid, 'SIGKILL');
  }
`;

/** Far more memory than a subject and an efficient search need. */
const BLOATED_BYTES = 400 * MIB;

/**
 * Starts a thread that kills this process at a CPU time, even in the middle of a match. If the process has grown very
 * large by then, the thread first sends the frame `ifBloated`. Returns a function that sets the time.
 */
export function startWatchdog(ifBloated: Buffer): (deadlineMs: number) => void {
  const deadline = new Int32Array(new SharedArrayBuffer(4)).fill(2 ** 31 - 1);
  new Worker(WATCHER, {
    eval: true,
    workerData: { deadline, bloatedBytes: BLOATED_BYTES, ifBloated },
  }).unref();
  return (deadlineMs) => Atomics.store(deadline, 0, deadlineMs);
}
