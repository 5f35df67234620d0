import { closeSync, fchmodSync, fchownSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeFully } from './blocking-io.js';

export interface Ownership {
  mode: number;
  uid?: number;
  gid?: number;
}

/**
 * A file that is written under another name and then takes its place whole, or not at all. The libraries for
 * this want all content at once, and one of them takes a short write on a full disk for a complete one.
 */
export class AtomicFile {
  private readonly temporaryPath: string;
  private fd: number | undefined;

  /** `announce` hears the other name before the file exists, for whoever cleans up after a kill. */
  constructor(
    private readonly path: string,
    announce?: (temporaryPath: string) => void,
  ) {
    this.temporaryPath = join(
      dirname(path),
      `.xypcre-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`,
    );
    announce?.(this.temporaryPath);
    this.fd = openSync(this.temporaryPath, 'wx', 0o600);
  }

  write(data: Uint8Array | string): void {
    writeFully(this.descriptor(), data);
  }

  /** Without an ownership, the file is readable by its user alone. */
  commit(ownership?: Ownership): void {
    const fd = this.descriptor();
    if (ownership) {
      const { mode, uid = -1, gid = -1 } = ownership;
      // Only root may give a file away; anyone may keep a group that they are in.
      if (!tryChown(fd, uid, gid)) tryChown(fd, -1, gid);
      fchmodSync(fd, mode & 0o7777);
    }
    fsyncSync(fd);
    this.close();
    renameSync(this.temporaryPath, this.path);
  }

  /** Harmless after `commit`. */
  discard(): void {
    this.close();
    rmSync(this.temporaryPath, { force: true });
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

function tryChown(fd: number, uid: number, gid: number): boolean {
  try {
    fchownSync(fd, uid, gid);
    return true;
  } catch {
    return false;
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
