import { basename, dirname, join } from 'node:path';
import { realPath } from '../../core/files/real-path.js';
import { pathIn } from '../../core/rename/folder.js';
import { listJournals, versionOfNewest } from '../../core/rename/history.js';
import type { MoveListener } from '../../core/rename/journal.js';
import { PathTree, type PathNode } from '../../core/rename/path-tree.js';

/**
 * The paths that the user has given to the Rename view. They follow their items through the view's own renames
 * and undos, and no others: what now has an old name may be quite another file.
 */
export class GivenPaths {
  readonly tree = new PathTree();
  private readonly nodes = new Set<PathNode>();
  /** The ids of the journals that were there before the first path, and of those that have been followed. */
  private earlier = new Set<string>();
  private readonly followed = new Set<string>();
  /** That of the followed journals, as the view has left them. It is `undefined` once the paths are astray. */
  private version: string | undefined = '';

  constructor(private readonly home: string) {}

  /** Only one of a rename and its undo has been followed, so the paths may lead to other items. */
  get areAstray(): boolean {
    return !this.isEmpty && this.version !== versionOfNewest(this.home, this.followed);
  }

  get isEmpty(): boolean {
    return this.nodes.size === 0;
  }

  add(path: string): void {
    if (this.isEmpty) this.earlier = new Set(this.journalIds());
    this.nodes.add(this.tree.nodeAt(withRealFolder(path)));
  }

  list(): string[] {
    return Array.from(this.nodes, ({ path }) => path);
  }

  /** Follows a rename or an undo of the view's own. To be called with the lock held. */
  async follow<Result>(work: (onMove: MoveListener) => Result | Promise<Result>): Promise<Result> {
    if (this.isEmpty) return work(() => undefined);
    const missed = new Set(this.journalIds().filter((id) => !this.earlier.has(id) && !this.followed.has(id)));
    let { areAstray } = this;
    try {
      return await work((folder, from, to, journal) => {
        this.tree.nodeAt(folder).renameChild(from, to);
        this.followed.add(journal);
        areAstray ||= missed.has(journal);
      });
    } finally {
      this.version = areAstray ? undefined : versionOfNewest(this.home, this.followed);
    }
  }

  private journalIds(): string[] {
    return listJournals(this.home).map(({ id }) => id);
  }
}

function withRealFolder(path: string): string {
  try {
    return /(?:^|[\\/])\.\.?[\\/]*$/.test(path)
      ? pathIn(realPath(path), '.')
      : join(realPath(dirname(path)), basename(path));
  } catch {
    return path;
  }
}
