import { statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { backupPath } from '../../../core/files/backup.js';
import { realPath } from '../../../core/files/real-path.js';
import type { Input } from '../../../core/run/plan.js';
import { groupBy } from '../../../core/runtime/group-by.js';

/** Removes inputs that lead to the same file as an earlier one. Hard links stay, because each is replaced separately. */
export function distinctFiles(inputs: Input[]): Input[] {
  const paths = inputs.map(({ name }) => name);
  const repeats = new Set<number>();
  for (const sameInode of groupBy([...paths.entries()], ([, path]) => inodeOf(path) ?? path).values()) {
    if (sameInode.length === 1) continue;
    for (const [, ...later] of groupBy(sameInode, ([, path]) => entryKeyOf(path)).values())
      for (const [index] of later) repeats.add(index);
  }
  return inputs.filter((_, index) => !repeats.has(index));
}

/** The paths that are the `.bak` file of another path in the list. */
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
 * A key that is the same for all paths to one directory entry. The inode number will not do, as some volumes give many
 * files the same one. Nor will the real path alone: a second mount, or a volume that ignores case, gives one file two.
 * So the key is the folder's inode, the lower-case name, the size and the change time.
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
