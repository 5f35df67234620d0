import { closeSync, lstatSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf } from '../../protocol/errors.js';
import { isBusy, removeFile } from './busy-retry.js';

const LOCK_FILE_NAME = '.xypcre-turn.tmp';
const PAUSE_MS = 5;
/** A turn is a moment, or a second if Windows keeps a file busy. A marker that outlasts this many pauses is stale. */
const STALE_AFTER_PAUSES = 600;
/** So is one that looks this old. The margin is for a share whose clock is a little behind. */
const STALE_AFTER_MS = 30_000;
/** Making the marker costs as much as a step, so one turn serves all steps that come within this time. */
const HOLD_MS = 20;

const held = new Set<string>();

/**
 * Runs a short step while no other xypcre does so in this folder. No system can replace a file only if it is
 * unchanged, so without turns two commands could both look, and then both replace it.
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

/** To be called before the process ends. */
export function releaseFolderLocks(): void {
  held.forEach(release);
}

function release(lockFile: string): void {
  try {
    if (held.delete(lockFile)) removeFile(lockFile);
  } catch {
    // It will be found stale.
  }
}

/** Windows calls a name busy while its file is being removed. */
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
