import { closeSync, constants, fstatSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { isAlive } from '../../../protocol/discovery.js';
import { BYTES_PER_YIELD, type Yielding } from '../../runtime/yielding.js';
import { journalFolder, makeJournalFolder, namesIn } from './history.js';
import type { MoveListener } from './journal.js';

/**
 * The move log tells the app's Rename view what the command has renamed. Journals cannot do that, because undo and
 * forget delete them. The app creates a file beside the journals, and the command appends a line `[folder, from, to]`
 * for each rename.
 *
 * Errors in reading or writing the log are ignored. The view then misses those renames, as it does another program's.
 */

const FILE_NAME = /^moves-(\d+)-\d+\.jsonl$/;

type Move = Parameters<MoveListener>;

let lastNumber = 0;

/** The app's end of the log. The file exists from the first `catchUp` until `close`. */
export class MoveLog {
  private readonly path: string;
  private position = 0;
  private isClosed = false;

  constructor(private readonly home: string) {
    this.path = join(journalFolder(home), `moves-${process.pid}-${Date.now()}${++lastNumber}.jsonl`);
  }

  /** Reports each rename that has been logged since the last call. Two calls can safely be interleaved. */
  *catchUp(onMove: MoveListener): Yielding<void> {
    while (!this.isClosed) {
      const lines = quietly(() => this.readSome());
      if (!lines) return;
      for (const line of lines.trimEnd().split('\n')) quietly(() => onMove(...(JSON.parse(line) as Move)));
      yield;
    }
  }

  close(): void {
    this.isClosed = true;
    quietly(() => rmSync(this.path));
  }

  /** Reads the next complete lines. A chunk is large enough for the longest possible line. */
  private readSome(): string {
    makeJournalFolder(this.home);
    const fd = openSync(this.path, 'a+', 0o600);
    try {
      const { size } = fstatSync(fd);
      // The file was deleted, and this is a new one.
      if (size < this.position) this.position = 0;
      const bytes = Buffer.alloc(Math.min(size - this.position, BYTES_PER_YIELD));
      readSync(fd, bytes, 0, bytes.length, this.position);
      const end = bytes.lastIndexOf('\n') + 1;
      this.position += end;
      return bytes.toString('utf8', 0, end);
    } finally {
      closeSync(fd);
    }
  }
}

/** Removes the move logs of apps that have ended, and returns the paths of those whose Rename view is still reading. */
export function pruneMoveLogs(home: string): string[] {
  const folder = journalFolder(home);
  const kept: string[] = [];
  for (const name of quietly(() => namesIn(folder)) ?? []) {
    const pid = FILE_NAME.exec(name)?.[1];
    if (pid === undefined) continue;
    if (isAlive(Number(pid))) kept.push(join(folder, name));
    else quietly(() => rmSync(join(folder, name)));
  }
  return kept;
}

/** The command's end of the log. The caller must hold the rename lock. The files stay open until the command ends. */
export function moveLogWriter(home: string): MoveListener {
  const { O_WRONLY, O_APPEND } = constants;
  const fds = pruneMoveLogs(home).flatMap((path) => quietly(() => openSync(path, O_WRONLY | O_APPEND)) ?? []);
  return (...move) => {
    for (const fd of fds) quietly(() => writeSync(fd, `${JSON.stringify(move)}\n`));
  };
}

function quietly<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
