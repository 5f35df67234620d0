import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { realPath } from '../../core/files/real-path.js';
import { pathIn } from '../../core/rename/folder.js';
import type { JournalFile } from '../../core/rename/history.js';
import { PathTree, type PathNode } from '../../core/rename/path-tree.js';

export type Move = [folder: PathNode, from: string, to: string];

/** The paths that the user has given to the Rename view. They follow their items through its renames. */
export class GivenPaths {
  readonly tree = new PathTree();
  /** The moves of each Apply, by its journal's id. */
  readonly applied = new Map<string, Move[]>();
  private readonly nodes = new Set<PathNode>();

  get isEmpty(): boolean {
    return this.nodes.size === 0;
  }

  add(path: string): void {
    this.nodes.add(this.tree.nodeAt(withRealFolder(path)));
  }

  list(): string[] {
    return Array.from(this.nodes, ({ path }) => path);
  }

  follow(path: string, from: string, to: string): Move {
    const folder = this.tree.nodeAt(path);
    folder.renameChild(from, to);
    return [folder, from, to];
  }

  /** The command tells nobody what it has undone. So where a journal has changed, old names are looked for. */
  followUndos(journals: JournalFile[]): void {
    for (const [id, moves] of [...this.applied].reverse()) {
      const state = journals.find((file) => file.id === id)?.state;
      if (state === 'finished') continue;
      for (const [folder, from, to] of moves.toReversed())
        if (!folder.hasChild(from) && existsSync(pathIn(folder.path, from))) folder.renameChild(to, from);
      if (state === undefined) this.applied.delete(id);
    }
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
