import { unlinkSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf } from '../../protocol/errors.js';
import { sleepSync } from '../runtime/clock.js';

/**
 * On Windows a file cannot be renamed, replaced or removed while another program has it open. Virus scanners and
 * indexers open each new file for a moment, so such an operation is tried again for about a second.
 */

const PAUSES_MS = process.platform === 'win32' ? [1, 5, 20, 50, 100, 200, 300, 400] : [];

export function isBusy(error: unknown): boolean {
  return ['EPERM', 'EBUSY', 'EACCES'].includes(String(codeOf(error)));
}

export function retryWhileBusy<Result>(operation: () => Result): Result {
  for (const pauseMs of PAUSES_MS) {
    try {
      return operation();
    } catch (error) {
      if (!isBusy(error)) throw error;
      sleepSync(pauseMs);
    }
  }
  return operation();
}

/** Removes a file, if it is there. `rmSync` of Node 23 to 24.13 fails on Windows for a path that is not ASCII. */
export function removeFile(path: string): void {
  try {
    retryWhileBusy(() => unlinkSync(path));
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
}

/** As `retryWhileBusy`, for a thread that must go on serving meanwhile. */
export async function retryWhileBusyAsync<Result>(operation: () => Promise<Result>): Promise<Result> {
  for (const pauseMs of PAUSES_MS) {
    try {
      return await operation();
    } catch (error) {
      if (!isBusy(error)) throw error;
      await sleep(pauseMs);
    }
  }
  return operation();
}
