/** Milliseconds since the process started. `performance.now()` would load a module at the command's start. */
export function now(): number {
  return 1000 * process.uptime();
}

/** Blocks the thread. */
export function sleepSync(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}
