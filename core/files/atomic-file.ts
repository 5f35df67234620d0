import { closeSync, fchmodSync, fsync, fsyncSync, openSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeFully } from './blocking-io.js';
import { removeFile, retryWhileBusy } from './busy-retry.js';

export function temporaryName(): string {
  return `.xypcre-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
}

export function isTemporaryName(name: string): boolean {
  return /^\.xypcre-.*\.tmp$/.test(name);
}

/**
 * A file that is written under a temporary name and then renamed into place, so that it appears whole or not at all.
 * Its mode is 0600 unless `setMode` is called.
 *
 * The libraries for this need all content at once, and one of them mistakes a short write on a full disk for success.
 */
export class AtomicFile {
  private readonly temporaryPath: string;
  private fd: number | undefined;
  private synced = false;
  private committed = false;

  constructor(private readonly path: string) {
    this.temporaryPath = join(dirname(path), temporaryName());
    this.fd = openSync(this.temporaryPath, 'wx', 0o600);
  }

  /** The file under its temporary name. */
  get temporary(): { path: string; fd: number } {
    return { path: this.temporaryPath, fd: this.descriptor() };
  }

  write(data: Uint8Array | string): void {
    writeFully(this.descriptor(), data);
  }

  /** Call this after the last write, because a write clears the set-user-ID bit. */
  setMode(mode: number): void {
    fchmodSync(this.descriptor(), mode & 0o7777);
  }

  /** Runs fsync in the background. Syncing many files at once takes little longer than syncing one. */
  async sync(): Promise<void> {
    await new Promise<void>((resolve, reject) =>
      fsync(this.descriptor(), (error) => (error ? reject(error) : resolve())),
    );
    this.synced = true;
  }

  commit(putInPlace: (temporaryPath: string, path: string) => unknown = renameSync): void {
    if (!this.synced) fsyncSync(this.descriptor());
    this.close();
    retryWhileBusy(() => putInPlace(this.temporaryPath, this.path));
    this.committed = true;
  }

  /** Closes the file, and deletes it unless it has been committed. */
  discard(): void {
    this.close();
    if (!this.committed) removeFile(this.temporaryPath);
  }

  private descriptor(): number {
    if (this.fd === undefined) throw new Error(`${this.temporaryPath} is closed`);
    return this.fd;
  }

  private close(): void {
    const { fd } = this;
    this.fd = undefined;
    if (fd !== undefined) closeSync(fd);
  }
}

export function writeAtomically(path: string, data: Uint8Array | string): void {
  const file = new AtomicFile(path);
  try {
    file.write(data);
    file.commit();
  } finally {
    file.discard();
  }
}
