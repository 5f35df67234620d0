import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { MIB } from '../../protocol/limits.js';
import { writeAtomically } from '../files/atomic-file.js';
import { retryWhileBusy } from '../files/busy-retry.js';

/** The record by which a rename is undone. docs/renaming.md describes the format. */

/** Raise this only with a migration in `Journal.read`, and a test on a file of each earlier version. */
const FORMAT_VERSION = 1;
const KEPT_JOURNALS = 50;
const KEPT_BYTES = 64 * MIB;

const step = v.tuple([v.string(), v.string(), v.string()]);
const content = v.object({
  formatVersion: v.literal(FORMAT_VERSION),
  folders: v.array(v.object({ path: v.string(), steps: v.array(step) })),
});

/** One rename, with the identity of what is renamed. */
export type Step = [from: string, to: string, identity: string];

/** In the order in which they are done. */
export type FolderSteps = { path: string; steps: Step[] }[];

/**
 * - `started`: any number of its steps may have been done.
 * - `finished`: all were done.
 * - `stuck`: an undo could not take back the steps that are left in it.
 */
export type JournalState = 'started' | 'finished' | 'stuck';

const FILE_NAME = /^(\d{10})-\d+\.(started|finished|stuck)\.json$/;

function folderIn(home: string): string {
  return join(home, 'renames');
}

/** Oldest first. */
function namesIn(home: string): string[] {
  return statSync(folderIn(home), { throwIfNoEntry: false })
    ? readdirSync(folderIn(home))
        .filter((name) => FILE_NAME.test(name))
        .sort()
    : [];
}

export class Journal {
  private constructor(private path: string) {}

  /** When this returns, the journal is on the disk. */
  static begin(home: string, folders: FolderSteps): Journal {
    mkdirSync(folderIn(home), { recursive: true, mode: 0o700 });
    const number = Number(namesIn(home).at(-1)?.slice(0, 10) ?? 0) + 1;
    const journal = new Journal(
      join(folderIn(home), `${String(number).padStart(10, '0')}-${process.pid}.started.json`),
    );
    journal.write(folders);
    syncFolder(folderIn(home));
    return journal;
  }

  static latest(home: string): Journal | undefined {
    const name = namesIn(home).at(-1);
    return name === undefined ? undefined : new Journal(join(folderIn(home), name));
  }

  /** Removes the oldest journals beyond the bound. The newest always stays. */
  static prune(home: string): void {
    let bytes = 0;
    for (const [index, name] of namesIn(home).reverse().entries()) {
      const path = join(folderIn(home), name);
      bytes += statSync(path, { throwIfNoEntry: false })?.size ?? 0;
      if (index > 0 && (index >= KEPT_JOURNALS || bytes > KEPT_BYTES)) rmSync(path, { force: true });
    }
  }

  /** It stays the same in every state. */
  get id(): string {
    return this.path.replace(/\.\w+\.json$/, '');
  }

  get state(): JournalState {
    return /(\w+)\.json$/.exec(this.path)?.[1] as JournalState;
  }

  /** The state is part of the file's name, so changing it does not write the steps again. */
  enter(state: JournalState): void {
    const path = this.path.replace(/\w+\.json$/, `${state}.json`);
    retryWhileBusy(() => renameSync(this.path, path));
    this.path = path;
  }

  read(): FolderSteps {
    const text = readFileSync(this.path, 'utf8');
    if (Number(/^\{"formatVersion":(\d+)/.exec(text)?.[1]) > FORMAT_VERSION)
      throw new Error(`${this.path} is from a newer xypcre, which is needed to undo it`);
    try {
      return v.parse(content, JSON.parse(text)).folders;
    } catch {
      throw new Error(`${this.path} is damaged; remove it to undo the rename before it`);
    }
  }

  write(folders: FolderSteps): void {
    const json = Buffer.from(JSON.stringify({ formatVersion: FORMAT_VERSION, folders }));
    if (json.length > KEPT_BYTES)
      throw new Error(
        `these are too many to undo (their journal is over ${KEPT_BYTES / MIB} MiB); rename fewer at a time`,
      );
    writeAtomically(this.path, json);
  }

  remove(): void {
    retryWhileBusy(() => rmSync(this.path, { force: true }));
  }
}

/** A new file outlasts a power cut only once its folder has reached the disk too. Windows has no such call. */
function syncFolder(path: string): void {
  if (process.platform === 'win32') return;
  const fd = openSync(path, 'r');
  try {
    fsyncSync(fd);
  } finally {
    closeSync(fd);
  }
}
