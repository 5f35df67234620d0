import { basename, dirname, join } from 'node:path';
import { realPath } from '../../../core/files/real-path.js';
import { pathIn, type Folder } from '../../../core/rename/folder.js';
import type { MoveListener } from '../../../core/rename/journal/journal.js';
import { MoveLog } from '../../../core/rename/journal/move-log.js';
import { runWithoutYielding, type Yielding } from '../../../core/runtime/yielding.js';
import { PathTree, type PathNode } from './path-tree.js';

/**
 * The paths that the user has given to the Rename view. Each follows its item through renames and undos, whether made
 * in the view or by the command, because the old name may then belong to a different file.
 */
export class GivenPaths {
  readonly tree = new PathTree();
  /** How many times a given item, or a folder above one, has been renamed. */
  moves = 0;
  private nodes = new Set<PathNode>();
  /** An earlier list. Its paths go on following their items, so that it can be added again. */
  private aside = new Set<PathNode>();
  private log: MoveLog | undefined;

  constructor(private readonly home: string) {}

  get isEmpty(): boolean {
    return this.nodes.size === 0;
  }

  get setAsideCount(): number {
    return this.aside.size;
  }

  setAside(): void {
    if (!this.isEmpty) [this.aside, this.nodes] = [this.nodes, new Set()];
  }

  restore(): void {
    [this.nodes, this.aside] = [new Set([...this.aside, ...this.nodes]), new Set()];
  }

  add(paths: readonly string[]): void {
    this.log ??= new MoveLog(this.home);
    // Apply all earlier renames first, because the new paths name what is there now.
    runWithoutYielding(this.catchUp());
    for (const path of paths) this.nodes.add(this.tree.nodeAt(withRealFolder(path)));
  }

  *list(): Yielding<string[]> {
    yield* this.catchUp();
    return Array.from(this.nodes, ({ path }) => path);
  }

  /**
   * Corrects the given names to their spelling on disk. On a volume that ignores case they may differ, and renames are
   * reported by the real spelling. Paths that turn out to be the same are merged.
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

  /** Applies the renames that the command has logged. Call this before adding a path or following a newer rename. */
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
