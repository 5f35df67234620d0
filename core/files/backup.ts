import { constants, promises as files } from 'node:fs';
import { codeOf } from '../../protocol/errors.js';
import { removeFile } from './busy-retry.js';
import type { FileStamp } from './file-stamp.js';
import { plainMessage } from './system-errors.js';

/** Copies a file to `FILE.bak`, which must not exist, and gets that to the disk. Returns its path. */
export async function backUp(path: string, { mtimeMs, uid, gid }: FileStamp): Promise<string> {
  const backup = `${path}.bak`;
  let isMade = false;
  try {
    await files.copyFile(path, backup, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
    isMade = true;
    const copy = await files.open(backup, 'r+');
    try {
      // Not every volume keeps these, and the bytes are what matters.
      await Promise.allSettled([copy.chown(uid, gid), copy.utimes(new Date(), new Date(mtimeMs))]);
      await copy.sync();
    } finally {
      await copy.close();
    }
    return backup;
  } catch (error) {
    if (isMade) removeFile(backup);
    const problem =
      codeOf(error) === 'EEXIST' ? 'exists already' : `cannot be written (${plainMessage(error)})`;
    throw new Error(`has been left as it is, because its backup ${backup} ${problem}`, { cause: error });
  }
}
