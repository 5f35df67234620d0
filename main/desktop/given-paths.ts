import { basename, dirname, join } from 'node:path';
import { realPath } from '../../core/files/real-path.js';
import { pathIn } from '../../core/rename/folder.js';
import type { MoveListener } from '../../core/rename/journal.js';
import { PathTree, type PathNode } from '../../core/rename/path-tree.js';
import { FolderWatch } from './folder-watch.js';

/**
 * The paths that the user has given to the Rename view. They follow their items through the view's own renames
 * and undos, and no others: what now has an old name may be quite another file.
 */
export class GivenPaths {
  readonly tree = new PathTree();
  private readonly nodes = new Set<PathNode>();
  readonly watch: FolderWatch;

  constructor(home: string) {
    this.watch = new FolderWatch(home);
  }

  get isEmpty(): boolean {
    return this.nodes.size === 0;
  }

  add(path: string): void {
    const node = this.tree.nodeAt(withRealFolder(path));
    this.nodes.add(node);
    this.watch.add(node.parent ?? node);
  }

  list(): string[] {
    return Array.from(this.nodes, ({ path }) => path);
  }

  readonly follow: MoveListener = (folder, from, to) => this.tree.nodeAt(folder).renameChild(from, to);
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
