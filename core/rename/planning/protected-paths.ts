import { readlinkSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { realPath } from '../../files/real-path.js';
import { keyOf, type Folder } from '../folder.js';
import { journalFolder } from '../journal/history.js';

/** The journals, and each folder and link on the way to them. A rename of one of these could not be undone. */
export class ProtectedPaths {
  private readonly journals: string;
  /** Each with the links in its folder's path resolved. */
  private readonly way = new Set<string>();

  constructor(home: string) {
    this.journals = resolved(journalFolder(home));
    this.follow(journalFolder(home));
  }

  /** Returns the test of whether a name in this folder has to stay. */
  needsIn(folder: Folder): (name: string) => boolean {
    const isHere = (path: string): boolean => keyOf(folder, path) === keyOf(folder, folder.path);
    if (isHere(this.journals)) return () => true;
    const names = [...this.way].filter((path) => isHere(dirname(path))).map((path) => basename(path));
    return (name) => names.some((needed) => keyOf(folder, needed) === keyOf(folder, name));
  }

  private follow(path: string): void {
    if (path === dirname(path)) return;
    const entry = join(resolved(dirname(path)), basename(path));
    const isNew = !this.way.has(entry);
    this.way.add(entry);
    const target = isNew ? linkTarget(entry) : undefined;
    if (target !== undefined) this.follow(resolve(dirname(entry), target));
    this.follow(dirname(path));
  }
}

/** The state folder may not exist yet. */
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
