import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  statSync,
  unlinkSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { MIB } from '../../../protocol/limits.js';
import { isTemporaryName } from '../../files/atomic-file.js';
import { retryWhileBusy } from '../../files/busy-retry.js';

/** The journal files in a state folder. Only the holder of the rename lock may change them. */

const KEPT_BYTES = 64 * MIB;
/** A journal counts as at least one disk block, which also limits how many are kept. */
const BLOCK_BYTES = 4096;

/**
 * - `started`: a rename or an undo is working on the journal, or was killed while doing so.
 * - `finished`: all steps are done.
 * - `stuck`: an undo was blocked, so only some steps are done. The journal has a mark for each step that says which.
 */
export type JournalState = 'started' | 'finished' | 'stuck';

export interface JournalFile {
  /** The file's path without `.STATE.json`. It is unique to one rename. */
  id: string;
  state: JournalState;
}

const FILE_NAME = /^(\d{10}-\d+)\.(started|finished|stuck)\.json$/;

export function journalFolder(home: string): string {
  return join(home, 'renames');
}

export function pathOf({ id, state }: JournalFile): string {
  return `${id}.${state}.json`;
}

export function namesIn(folder: string): string[] {
  return statSync(folder, { throwIfNoEntry: false }) ? readdirSync(folder).sort() : [];
}

/** Newest first. */
export function listJournals(home: string): JournalFile[] {
  const folder = journalFolder(home);
  return namesIn(folder)
    .reverse()
    .flatMap((name) => {
      const [, id, state] = FILE_NAME.exec(name) ?? [];
      return id ? { id: join(folder, id), state: state as JournalState } : [];
    });
}

export function makeJournalFolder(home: string): void {
  mkdirSync(journalFolder(home), { recursive: true, mode: 0o700 });
}

/**
 * A string that changes whenever the history does: when a rename or an undo starts, makes progress or ends. Progress
 * has to count, because one that is killed never ends.
 */
export function historyVersion(home: string): string {
  const paths = [journalFolder(home), ...listJournals(home).slice(0, 1).map(pathOf)];
  return paths.map((path) => `${path} ${modifiedMs(path)}`).join();
}

/** Returns 0 for a journal that another process has just removed. The caller does not hold the lock. */
function modifiedMs(path: string): number {
  try {
    return statSync(path).mtimeMs;
  } catch {
    return 0;
  }
}

/**
 * Names the next journal. Journals are ordered by a sequence number, so a change of the clock does not reorder them.
 */
export function nextJournal(home: string): JournalFile {
  const folder = journalFolder(home);
  const last = namesIn(folder).findLast((name) => FILE_NAME.test(name));
  const number = String(Number.parseInt(last ?? '0') + 1).padStart(10, '0');
  return { id: join(folder, `${number}-${Date.now()}`), state: 'started' };
}

export function changeState(file: JournalFile, state: JournalState): JournalFile {
  const changed = { ...file, state };
  retryWhileBusy(() => renameSync(pathOf(file), pathOf(changed)));
  return changed;
}

/** Syncs the journals' folder, so that a new file name survives a power cut. Windows has no call for that. */
export function syncName({ id }: JournalFile): void {
  if (process.platform === 'win32') return;
  const fd = openSync(dirname(id), 'r');
  try {
    fsyncSync(fd);
  } finally {
    closeSync(fd);
  }
}

export function removeJournal(file: JournalFile): void {
  retryWhileBusy(() => unlinkSync(pathOf(file)));
}

/** Removes the oldest journals once all exceed KEPT_BYTES, but never the newest. Also removes half-written ones. */
export function pruneJournals(home: string): void {
  let bytes = 0;
  for (const [index, file] of listJournals(home).entries()) {
    bytes += Math.max(statSync(pathOf(file)).size, BLOCK_BYTES);
    if (index > 0 && bytes > KEPT_BYTES) removeJournal(file);
  }
  const folder = journalFolder(home);
  for (const name of namesIn(folder).filter(isTemporaryName)) unlinkSync(join(folder, name));
}
