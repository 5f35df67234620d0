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
 * A file that is written under another name and then takes its place whole, or not at all. The libraries for
 * this want all content at once, and one of them takes a short write on a full disk for a complete one.
 * It is readable by its user alone, unless it is given another mode.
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

  /** To be called after the last write, which would clear a set-user-ID bit. */
  setMode(mode: number): void {
    fchmodSync(this.descriptor(), mode & 0o7777);
  }

  /** Gets the content to the disk in the background. Many files that do so together take little longer than one. */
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

  /** Harmless after `commit`. */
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
