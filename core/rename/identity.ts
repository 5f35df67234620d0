import { lstatSync, type Stats } from 'node:fs';

/**
 * An identity is a file's number on its volume, its size and its time. A file that still has its identity is the
 * same file. One that has another may be too: saving a file, or plugging its volume in again, changes it.
 */

function statsAt(path: string): Stats | undefined {
  try {
    return lstatSync(path);
  } catch {
    return undefined;
  }
}

export function identityAt(path: string): string | undefined {
  const stats = statsAt(path);
  return stats && identityOf(stats);
}

function identityOf({ ino, size, mtimeMs }: Stats): string {
  return `${ino} ${size} ${Math.trunc(mtimeMs)}`;
}

/** Journals of format 1 hold the number alone, or else the size and the time of birth. */
function firstIdentityOf(path: string, { ino, size, birthtimeMs }: Stats): string {
  if (ino === 0) return `${size}@${birthtimeMs}`;
  return String(Number.isSafeInteger(ino) ? ino : lstatSync(path, { bigint: true }).ino);
}

export function hasIdentity(path: string, identity: string | undefined): boolean {
  const stats = statsAt(path);
  if (!stats || identity === undefined) return false;
  return [identityOf(stats), firstIdentityOf(path, stats)].includes(identity);
}

/** Whether two paths are hard links to one file. */
export function areLinked(path: string, other: string): boolean {
  const stats = statsAt(path);
  return stats !== undefined && stats.isFile() && stats.nlink > 1 && hasIdentity(other, identityOf(stats));
}
