import { basename, dirname, join } from 'node:path';
import { realPath } from '../../../core/files/real-path.js';
import { pathIn, type Folder } from '../../../core/rename/folder.js';
import type { MoveListener } from '../../../core/rename/journal/journal.js';
import { MoveLog } from '../../../core/rename/journal/move-log.js';
import { runWithoutYielding, type Yielding } from '../../../core/runtime/yielding.js';
import { PathTree, type PathNode } from './path-tree.js';

/**
 * The paths that the user has given to the Rename view. They follow their items through the renames and undos of
 * the view and of the command, as what now has an old name may be quite another file.
 */
export class GivenPaths {
  readonly tree = new PathTree();
  /** How often an item, or a folder above one, has been renamed. */
  moves = 0;
  private nodes = new Set<PathNode>();
  private log: MoveLog | undefined;

  constructor(private readonly home: string) {}

  get isEmpty(): boolean {
    return this.nodes.size === 0;
  }

  add(paths: readonly string[]): void {
    this.log ??= new MoveLog(this.home);
    // All at once, as the paths mean what is there now.
    runWithoutYielding(this.catchUp());
    for (const path of paths) this.nodes.add(this.tree.nodeAt(withRealFolder(path)));
  }

  *list(): Yielding<string[]> {
    yield* this.catchUp();
    return Array.from(this.nodes, ({ path }) => path);
  }

  /**
   * Where case is ignored, a name may have been given in another spelling than that by which moves are told.
   * Two paths that then have one name become one.
   */
  takeSpellings(folders: Map<Folder, PathNode>): void {
    const folderAt = new Map(Array.from(folders, ([folder, node]) => [node, folder]));
    const respell = (node: PathNode): PathNode =>
      node.parent?.child(folderAt.get(node.parent)?.find(node.name) ?? node.name) ?? node;
    this.nodes = new Set(Array.from(this.nodes, respell));
  }

  readonly follow: MoveListener = (folder, from, to) => {
    if (this.tree.find(folder)?.renameChild(from, to)) this.moves++;
  };

  /** Follows what the command has done. That has to come before any later path or move. */
  *catchUp(): Yielding<void> {
    if (this.log) yield* this.log.catchUp(this.follow);
  }

  close(): void {
    this.log?.close();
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
