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

/** The journals of a state folder, as files. Whoever changes them holds the lock. */

const KEPT_BYTES = 64 * MIB;
/** What the smallest journal takes up on a disk. It also bounds their number. */
const BLOCK_BYTES = 4096;

/**
 * - `started`: a rename or an undo is at work on it, or was killed.
 * - `finished`: all its steps are done.
 * - `stuck`: some are, and its marks have reached the disk.
 */
export type JournalState = 'started' | 'finished' | 'stuck';

export interface JournalFile {
  /** Its path less the ending. No other rename has the same. */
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
 * A text that changes whenever a rename or an undo starts, goes on or ends, and when the journals' folder changes.
 * One that is killed never ends, so its going on has to count.
 */
export function historyVersion(home: string): string {
  const paths = [journalFolder(home), ...listJournals(home).slice(0, 1).map(pathOf)];
  return paths.map((path) => `${path} ${modifiedMs(path)}`).join();
}

/** The lock is not held, so a journal may be gone by now. */
function modifiedMs(path: string): number {
  try {
    return statSync(path).mtimeMs;
  } catch {
    return 0;
  }
}

/** The order is that of the first number, which a change of the clock does not upset. */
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

/** A file's name outlasts a power cut only once its folder has reached the disk. Windows has no such call. */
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

/** Removes the oldest journals beyond the limit, though never the newest, and any that a kill left half written. */
export function pruneJournals(home: string): void {
  let bytes = 0;
  for (const [index, file] of listJournals(home).entries()) {
    bytes += Math.max(statSync(pathOf(file)).size, BLOCK_BYTES);
    if (index > 0 && bytes > KEPT_BYTES) removeJournal(file);
  }
  const folder = journalFolder(home);
  for (const name of namesIn(folder).filter(isTemporaryName)) unlinkSync(join(folder, name));
}
