import { statSync, type Stats } from 'node:fs';
import { systemError } from './system-errors.js';

/** The metadata that a rewrite must keep, and that shows whether a file has changed since it was read. */
export type FileStamp = Pick<Stats, 'mode' | 'uid' | 'gid' | 'nlink' | 'size' | 'mtimeMs' | 'ino'>;

/** Throws unless the path leads to a regular file. */
export function stampOf(path: string): FileStamp {
  const stats = statSync(path);
  if (stats.isDirectory()) throw systemError('EISDIR', 'is a folder');
  if (!stats.isFile()) throw new Error('is not a regular file');
  const { mode, uid, gid, nlink, size, mtimeMs, ino } = stats;
  return { mode, uid, gid, nlink, size, mtimeMs, ino };
}

export function checkUnchanged(path: string, { mtimeMs, size, ino }: FileStamp): void {
  const present = statSync(path);
  if (present.mtimeMs !== mtimeMs || present.size !== size || present.ino !== ino)
    throw new Error('was changed by another program meanwhile, and has been left as it is');
}
