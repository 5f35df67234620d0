import { closeSync, fchmod, fsync, futimes, openSync } from 'node:fs';
import { promisify } from 'node:util';
import { codeOf } from '../../protocol/errors.js';
import { readSome, writeFully } from './blocking-io.js';
import { removeFile } from './busy-retry.js';
import type { FileStamp } from './file-stamp.js';
import { copyMetadata, type NewFile } from './metadata/copy-metadata.js';
import { plainMessage } from './system-errors.js';

const CHUNK_BYTES = 1 << 20;

export function backupPath(path: string): string {
  return `${path}.bak`;
}

/** Copies a file to `FILE.bak`, which must not exist, and syncs the copy to disk. Returns the copy's path. */
export async function backUp(path: string, stamp: FileStamp): Promise<string> {
  const backup = backupPath(path);
  let isMade = false;
  try {
    const fd = openSync(backup, 'wx', 0o600);
    isMade = true;
    await fill(path, stamp, { path: backup, fd }).finally(() => closeSync(fd));
    return backup;
  } catch (error) {
    if (isMade) removeFile(backup);
    const problem =
      codeOf(error) === 'EEXIST' ? 'exists already' : `cannot be written (${plainMessage(error)})`;
    throw new Error(`has been left as it is, because its backup ${backup} ${problem}`, { cause: error });
  }
}

/**
 * Copies the content and metadata. Node's `copyFile` would set the original's mode on a copy that may have another
 * group, and so could give that group access.
 */
async function fill(original: string, stamp: FileStamp, backup: NewFile): Promise<void> {
  const { mode } = copyMetadata(original, stamp, backup);
  const source = openSync(original, 'r');
  try {
    const chunk = Buffer.allocUnsafe(Math.min(stamp.size + 1, CHUNK_BYTES));
    for (let count; (count = readSome(source, chunk)) > 0;) writeFully(backup.fd, chunk.subarray(0, count));
  } finally {
    closeSync(source);
  }
  await promisify(fchmod)(backup.fd, mode & 0o7777);
  // Not every volume can set a file's time, and the backup is still good without it.
  await promisify(futimes)(backup.fd, new Date(), new Date(stamp.mtimeMs)).catch(() => undefined);
  await promisify(fsync)(backup.fd);
}
