/** Milliseconds since the process started. `performance.now()` would load a module, and slow the command's start. */
export function now(): number {
  return 1000 * process.uptime();
}

/** The CPU time that this process has used, in milliseconds. */
export function processorTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Returns a function that is true until this process has used `ms` more CPU time. */
export function cpuTimeBudget(ms: number): () => boolean {
  const [byClock, byProcessor] = [now() + ms, processorTime() + ms];
  // Reading the clock is cheaper, and CPU time cannot have run out before clock time has.
  return () => now() < byClock || processorTime() < byProcessor;
}

/** Blocks the thread. */
export function sleepSync(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}
