import { lstatSync, type Stats } from 'node:fs';

/**
 * An item's identity is its inode number, size and modification time. The same identity means the same file. A
 * different one proves nothing: saving a file, or plugging its volume in again, changes it.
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
 * Whether two of these have the same size and time. Such files can swap identities, because a removable volume assigns
 * inode numbers anew when it is plugged in again.
 */
export function mayBeMixedUp(identities: (string | undefined)[]): boolean {
  return new Set(identities.map((identity) => identity?.replace(/^\d+/, ''))).size < identities.length;
}

function identityOf({ ino, size, mtimeMs }: Stats): string {
  return `${ino} ${size} ${Math.trunc(mtimeMs)}`;
}

/**
 * Converts an identity from journal format 1, which is the inode number alone, or else the size and birth time. Inode
 * numbers are reused after a deletion, so it will only match a file that is older than the journal.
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
