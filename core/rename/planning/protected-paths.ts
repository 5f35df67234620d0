import { readlinkSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { realPath } from '../../files/real-path.js';
import { keyOf, type Folder } from '../folder.js';
import { journalFolder } from '../journal/history.js';

/**
 * The paths that must not be renamed, because undo could then not find its journals: the journals, and every folder and
 * link on the path to them.
 */
export class ProtectedPaths {
  private readonly journals: string;
  /** The folders and links on the path to the journals. Each is given with its parent folder resolved. */
  private readonly ancestors = new Set<string>();

  constructor(home: string) {
    this.journals = resolved(journalFolder(home));
    this.follow(journalFolder(home));
  }

  /** Returns a test for whether a name in this folder is protected. */
  protectedIn(folder: Folder): (name: string) => boolean {
    const isHere = (path: string): boolean => keyOf(folder, path) === keyOf(folder, folder.path);
    if (isHere(this.journals)) return () => true;
    const names = [...this.ancestors].filter((path) => isHere(dirname(path))).map((path) => basename(path));
    return (name) => names.some((needed) => keyOf(folder, needed) === keyOf(folder, name));
  }

  private follow(path: string): void {
    if (path === dirname(path)) return;
    const entry = join(resolved(dirname(path)), basename(path));
    const isNew = !this.ancestors.has(entry);
    this.ancestors.add(entry);
    const target = isNew ? linkTarget(entry) : undefined;
    if (target !== undefined) this.follow(resolve(dirname(entry), target));
    this.follow(dirname(path));
  }
}

/** The real path, or the path itself if it does not exist yet. */
function resolved(path: string): string {
  try {
    return realPath(path);
  } catch {
    return path;
  }
}

function linkTarget(path: string): string | undefined {
  try {
    return readlinkSync(path);
  } catch {
    return undefined;
  }
}
