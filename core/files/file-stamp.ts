import { statSync, type Stats } from 'node:fs';

/** What a rewrite must keep of a file, and what shows whether the file has been changed since. */
export type FileStamp = Pick<Stats, 'mode' | 'uid' | 'gid' | 'nlink' | 'size' | 'mtimeMs' | 'ino'>;

/** Throws unless the path leads to a regular file. */
export function stampOf(path: string): FileStamp {
  const stats = statSync(path);
  if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'is a folder' : 'is not a regular file');
  const { mode, uid, gid, nlink, size, mtimeMs, ino } = stats;
  return { mode, uid, gid, nlink, size, mtimeMs, ino };
}

export function checkUnchanged(path: string, { mtimeMs, size, ino }: FileStamp): void {
  const present = statSync(path);
  if (present.mtimeMs !== mtimeMs || present.size !== size || present.ino !== ino)
    throw new Error('was changed by another program meanwhile, and has been left as it is');
}
