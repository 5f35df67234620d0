import { fstatSync, readSync, writeSync } from 'node:fs';
import { codeOf } from '../../protocol/errors.js';
import { sleepSync } from '../runtime/clock.js';
import { loadGlibc } from '../runtime/koffi.js';

/** Retries a read or write on EAGAIN. Another process may have made a shared pipe or terminal non-blocking. */
function whenReady(operation: () => number): number {
  for (;;) {
    try {
      return operation();
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      sleepSync(2);
    }
  }
}

/** Waits for at least one byte, and returns the number read: 0 at the end of the input. */
export function readSome(fd: number, into: Buffer, offset = 0): number {
  try {
    return whenReady(() => readSync(fd, into, offset, into.length - offset, null));
  } catch (error) {
    // Windows reports the end of a pipe as an error.
    if (codeOf(error) === 'EOF') return 0;
    throw error;
  }
}

/** Fills the buffer, unless the input ends first. Returns how much of it is filled. */
export function readFully(fd: number, into: Buffer, filled = 0): number {
  while (filled < into.length) {
    const count = readSome(fd, into, filled);
    if (count === 0) break;
    filled += count;
  }
  return filled;
}

export function writeFully(fd: number, data: Uint8Array | string): void {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  for (let written = 0; written < bytes.length;) written += whenReady(() => writeSync(fd, bytes, written));
}

/** Whether standard input is a file, or a pipe that can be read without waiting. False if that cannot be told. */
export function hasInputReady(): boolean {
  const POLLIN = 1;
  try {
    const stats = fstatSync(0);
    if (stats.isFile() || process.platform !== 'linux') return stats.isFile();
    const isPipe = stats.isFIFO() || stats.isSocket();
    return (
      isPipe && loadGlibc().func('int poll(void *, unsigned long, int)')(Int32Array.of(0, POLLIN), 1, 0) === 1
    );
  } catch {
    return false;
  }
}
