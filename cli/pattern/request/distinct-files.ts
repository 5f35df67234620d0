import { statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { backupPath } from '../../../core/files/backup.js';
import { realPath } from '../../../core/files/real-path.js';
import { groupBy } from '../../../core/runtime/group-by.js';

/** The paths that do not lead to a file named earlier. Hard links each count, as each is replaced. */
export function distinctFiles(paths: string[]): string[] {
  const repeats = new Set<number>();
  for (const sameInode of groupBy([...paths.entries()], ([, path]) => inodeOf(path) ?? path).values()) {
    if (sameInode.length === 1) continue;
    for (const [, ...later] of groupBy(sameInode, ([, path]) => entryKeyOf(path)).values())
      for (const [index] of later) repeats.add(index);
  }
  return paths.filter((_, index) => !repeats.has(index));
}

/** Those of the paths that lead to the backup of another one of them. */
export function backupsAmong(paths: string[]): Set<string> {
  const backups = new Set(paths.map((path) => entryKeyOf(backupPath(path))));
  return new Set(paths.filter((path) => backups.has(entryKeyOf(path))));
}

function inodeOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

/**
 * Some volumes give many files one number, so a file is known by its real path. Only another mount of its folder,
 * or a volume that ignores case, gives one file two of those. Then all else about it is the same.
 */
function entryKeyOf(path: string): string {
  try {
    const real = realPath(path);
    const { nlink, size, ctimeNs } = statSync(real, { bigint: true });
    const folder = inodeOf(dirname(real));
    if (nlink > 1n || folder === inodeOf(real)) return real;
    return [folder, basename(real).toLowerCase(), size, ctimeNs].join('/');
  } catch {
    return path;
  }
}
