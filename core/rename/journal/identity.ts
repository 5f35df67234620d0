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

/**
 * A volume that is plugged in again deals out the same numbers anew, so files of one size and time may come to have
 * each other's identities.
 */
export function mayBeMixedUp(identities: (string | undefined)[]): boolean {
  return new Set(identities.map((identity) => identity?.replace(/^\d+/, ''))).size < identities.length;
}

function identityOf({ ino, size, mtimeMs }: Stats): string {
  return `${ino} ${size} ${Math.trunc(mtimeMs)}`;
}

/**
 * Journals of format 1 hold the number alone, or else the size and the time of birth. A number is given out again as
 * soon as its file is gone, so it counts only for a file that is older than the journal.
 */
export function fromFirstFormat(identity: string, journalTime: number): string {
  return `${identity} before ${Math.ceil(journalTime)}`;
}

export function hasIdentity(path: string, identity: string | undefined): boolean {
  const stats = statsAt(path);
  if (!stats || identity === undefined) return false;
  const [first, before] = identity.split(' before ');
  if (before === undefined) return identityOf(stats) === identity;
  const { ino, size, birthtimeMs } = stats;
  const own = ino === 0 ? `${size}@${birthtimeMs}` : String(lstatSync(path, { bigint: true }).ino);
  return own === first && birthtimeMs > 0 && Math.floor(birthtimeMs) <= Number(before);
}

/** Whether two paths are hard links to one file. */
export function areLinked(path: string, other: string): boolean {
  const stats = statsAt(path);
  return stats !== undefined && stats.isFile() && stats.nlink > 1 && hasIdentity(other, identityOf(stats));
}
