/** Milliseconds since the process started. `performance.now()` would load a module at the command's start. */
export function now(): number {
  return 1000 * process.uptime();
}

/** The milliseconds for which this process has had a processor. */
export function processorTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Returns a test that holds until this process has worked for so long. Waiting for a processor does not count. */
export function cpuTimeBudget(ms: number): () => boolean {
  const [byClock, byProcessor] = [now() + ms, processorTime() + ms];
  // The clock is the cheaper one to ask.
  return () => now() < byClock || processorTime() < byProcessor;
}

/** Blocks the thread. */
export function sleepSync(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}
