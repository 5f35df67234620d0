import { closeSync, constants, copyFile, fchmod, fsync, futimes, openSync } from 'node:fs';
import { promisify } from 'node:util';
import { codeOf } from '../../protocol/errors.js';
import { removeFile } from './busy-retry.js';
import type { FileStamp } from './file-stamp.js';
import { copyMetadata } from './metadata/copy-metadata.js';
import { plainMessage } from './system-errors.js';

export function backupPath(path: string): string {
  return `${path}.bak`;
}

/** Copies a file to `FILE.bak`, which must not exist, and gets that to the disk. Returns its path. */
export async function backUp(path: string, stamp: FileStamp): Promise<string> {
  const backup = backupPath(path);
  let isMade = false;
  try {
    // The backup is made empty first, so that nobody who cannot read the file can read its copy.
    const { mode } = await withOpenFile(backup, 'wx', (fd) => {
      isMade = true;
      return copyMetadata(path, stamp, { path: backup, fd });
    });
    await promisify(copyFile)(path, backup, constants.COPYFILE_FICLONE);
    await withOpenFile(backup, 'r+', async (fd) => {
      await promisify(fchmod)(fd, mode & 0o7777);
      // Not every volume keeps a time, and the bytes are what matters.
      await promisify(futimes)(fd, new Date(), new Date(stamp.mtimeMs)).catch(() => undefined);
      await promisify(fsync)(fd);
    });
    return backup;
  } catch (error) {
    if (isMade) removeFile(backup);
    const problem =
      codeOf(error) === 'EEXIST' ? 'exists already' : `cannot be written (${plainMessage(error)})`;
    throw new Error(`has been left as it is, because its backup ${backup} ${problem}`, { cause: error });
  }
}

async function withOpenFile<Result>(
  path: string,
  flags: string,
  use: (fd: number) => Result | Promise<Result>,
): Promise<Result> {
  const fd = openSync(path, flags, 0o600);
  try {
    return await use(fd);
  } finally {
    closeSync(fd);
  }
}
