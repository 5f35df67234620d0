import { chmodSync, mkdirSync, statSync, watch, type FSWatcher } from 'node:fs';
import { readdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { retryWhileBusyAsync } from '../../../core/files/busy-retry.js';
import { realPath } from '../../../core/files/real-path.js';

const SUFFIXES = ['req', 'ack', 'res', 'ready', 'part', 'alive', 'prompt', 'cancel', 'done'] as const;
const FILE_NAME = new RegExp(`^([\\w-]{1,100})\\.(${SUFFIXES.join('|')})$`);

export type Suffix = (typeof SUFFIXES)[number];

/** The drop folder's files. It makes sure that the folder exists, is private and is watched. */
export class DropFiles {
  private readonly folder: string;
  private watcher: FSWatcher | undefined;
  /** The inode and birth time of the watched folder, which show whether it has been deleted and created again. */
  private watched = '';

  constructor(
    home: string,
    private readonly onChange: () => void,
  ) {
    this.folder = join(home, 'drop');
    this.makeFolder();
  }

  /**
   * Creates the folder if it is missing. This must not run on every change, or a program that is deleting the state
   * folder would never finish.
   */
  makeFolder(): void {
    if (!statSync(this.folder, { throwIfNoEntry: false })) mkdirSync(this.folder, { mode: 0o700 });
    this.secureAndWatch();
  }

  close(): void {
    this.watcher?.close();
  }

  path(id: string, suffix: Suffix): string {
    return join(this.folder, `${id}.${suffix}`);
  }

  /** The files of each call, by the call's ID. Empty if the folder cannot be read. */
  async list(): Promise<Map<string, Set<Suffix>>> {
    const calls = new Map<string, Set<Suffix>>();
    try {
      this.secureAndWatch();
      for (const entry of await readdir(this.folder, { withFileTypes: true })) {
        const [, id, suffix] = FILE_NAME.exec(entry.name) ?? [];
        if (id && entry.isFile()) calls.set(id, (calls.get(id) ?? new Set<Suffix>()).add(suffix as Suffix));
      }
    } catch {
      // The next sweep tries again.
    }
    return calls;
  }

  mark(id: string, suffix: Suffix): Promise<void> {
    return retryWhileBusyAsync(() => writeFile(this.path(id, suffix), ''));
  }

  remove(id: string, suffix: Suffix): Promise<void> {
    return retryWhileBusyAsync(() => rm(this.path(id, suffix), { force: true }));
  }

  /**
   * Writes `ID.res`, and then the marker `ID.ready`. On Windows a file that is being renamed can be seen before it can
   * be opened.
   */
  async answer(id: string, chunks: Buffer[]): Promise<void> {
    await writeFile(this.path(id, 'part'), chunks.length <= 3 ? Buffer.concat(chunks) : chunks, {
      mode: 0o600,
    });
    await retryWhileBusyAsync(() => rename(this.path(id, 'part'), this.path(id, 'res')));
    await this.mark(id, 'ready');
  }

  /** Removes a call's files. `done` is last, so that the next sweep tries again after a failure. */
  async clear(id: string, files: Set<Suffix>): Promise<void> {
    for (const suffix of SUFFIXES) if (files.has(suffix)) await rm(this.path(id, suffix), { force: true });
  }

  private secureAndWatch(): void {
    const { ino, birthtimeMs, mode } = statSync(this.folder);
    // A new folder can reuse the old one's inode number. On a volume without birth times, only its mode then gives it
    // away.
    const isOpen = process.platform !== 'win32' && (mode & 0o777) !== 0o700;
    const identity = `${ino} ${birthtimeMs}`;
    if (identity === this.watched && !isOpen) return;
    if (isOpen) chmodSync(this.folder, 0o700);
    this.watched = identity;
    this.watch();
  }

  private watch(): void {
    this.watcher?.close();
    try {
      // libuv 1.52 aborts the process if it is given a short (8.3) Windows path.
      this.watcher = watch(realPath(this.folder), this.onChange).on('error', () => (this.watched = ''));
    } catch {
      this.watcher = undefined;
    }
  }
}
