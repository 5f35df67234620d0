import { closeSync, lstatSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf } from '../../protocol/errors.js';
import { isBusy, removeFile } from './busy-retry.js';

const LOCK_FILE_NAME = '.xypcre-turn.tmp';
const PAUSE_MS = 5;
/** The lock is held for a moment, or for a second if Windows keeps a file busy. After this many pauses it is stale. */
const STALE_AFTER_PAUSES = 600;
/** A lock file this old is stale too. The margin allows for a network share whose clock is a little behind. */
const STALE_AFTER_MS = 30_000;
/** Creating the lock file costs as much as replacing a file, so the lock is kept this long for the next files. */
const HOLD_MS = 20;

const held = new Set<string>();

/**
 * Runs a short step under a lock file in the folder, which other xypcre processes respect. No system can replace a file
 * "only if unchanged" atomically, so without the lock two commands could both check a file and then both replace it.
 */
export async function withFolderLock(folder: string, step: () => void): Promise<void> {
  const lockFile = join(folder, LOCK_FILE_NAME);
  let holder: number | undefined;
  let pauses = 0;
  while (!held.has(lockFile) && !tryToMake(lockFile, pauses > STALE_AFTER_PAUSES)) {
    const present = madeAt(lockFile);
    pauses = present === holder ? pauses + 1 : 0;
    holder = present;
    if (pauses >= STALE_AFTER_PAUSES || Date.now() - (present ?? Infinity) > STALE_AFTER_MS)
      removeFile(lockFile);
    await sleep(PAUSE_MS);
  }
  step();
}

function hold(lockFile: string): void {
  held.add(lockFile);
  setTimeout(() => release(lockFile), HOLD_MS).unref();
}

/** Call this before the process ends. */
export function releaseFolderLocks(): void {
  held.forEach(release);
}

function release(lockFile: string): void {
  try {
    if (held.delete(lockFile)) removeFile(lockFile);
  } catch {
    // The next process will find the lock stale, and remove it.
  }
}

/**
 * Returns whether the lock file was created. Windows reports a name as busy while its file is being deleted, which also
 * means "try again".
 */
function tryToMake(lockFile: string, isLastTry: boolean): boolean {
  try {
    closeSync(openSync(lockFile, 'wx'));
    hold(lockFile);
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST' || (isBusy(error) && !isLastTry)) return false;
    throw error;
  }
}

function madeAt(lockFile: string): number | undefined {
  try {
    return lstatSync(lockFile).mtimeMs;
  } catch {
    return undefined;
  }
}
