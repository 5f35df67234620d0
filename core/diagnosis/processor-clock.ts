import { Worker } from 'node:worker_threads';

const WATCHER = `
  const deadline = require('node:worker_threads').workerData;
  for (;;) {
    Atomics.wait(deadline, 0, deadline[0], 20);
    const { user, system } = process.cpuUsage();
    if ((user + system) / 1000 > Atomics.load(deadline, 0)) process.kill(process.pid, 'SIGKILL');
  }
`;

/** The milliseconds for which this process has had a processor. */
export function processorTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Starts a thread that ends this process at a processor time, even in a match. Returns the way to set that time. */
export function startWatchdog(): (deadlineMs: number) => void {
  const deadline = new Int32Array(new SharedArrayBuffer(4)).fill(2 ** 31 - 1);
  new Worker(WATCHER, { eval: true, workerData: deadline }).unref();
  return (deadlineMs) => Atomics.store(deadline, 0, deadlineMs);
}
