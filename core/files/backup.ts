import { closeSync, constants, copyFile, fchown, fsync, futimes, openSync } from 'node:fs';
import { promisify } from 'node:util';
import { codeOf } from '../../protocol/errors.js';
import { removeFile } from './busy-retry.js';
import type { FileStamp } from './file-stamp.js';
import { plainMessage } from './system-errors.js';

/** Copies a file to `FILE.bak`, which must not exist, and gets that to the disk. Returns its path. */
export async function backUp(path: string, { mtimeMs, uid, gid }: FileStamp): Promise<string> {
  const backup = `${path}.bak`;
  let isMade = false;
  try {
    await promisify(copyFile)(path, backup, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
    isMade = true;
    const copy = openSync(backup, 'r+');
    try {
      // Not every volume keeps these, and the bytes are what matters.
      await Promise.allSettled([
        promisify(fchown)(copy, uid, gid),
        promisify(futimes)(copy, new Date(), new Date(mtimeMs)),
      ]);
      await promisify(fsync)(copy);
    } finally {
      closeSync(copy);
    }
    return backup;
  } catch (error) {
    if (isMade) removeFile(backup);
    const problem =
      codeOf(error) === 'EEXIST' ? 'exists already' : `cannot be written (${plainMessage(error)})`;
    throw new Error(`has been left as it is, because its backup ${backup} ${problem}`, { cause: error });
  }
}
