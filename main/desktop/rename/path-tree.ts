import { basename, dirname } from 'node:path';
import { pathIn } from '../../../core/rename/folder.js';

let lastId = 0;

/** A path that follows its item through renames of the item, and of the folders above it. */
export class PathNode {
  readonly id = ++lastId;
  private children: Map<string, PathNode> | undefined;

  constructor(
    public name = '',
    readonly parent?: PathNode,
  ) {}

  get path(): string {
    const folder = this.parent?.path;
    return folder ? pathIn(folder, this.name) : this.name;
  }

  child(name: string): PathNode {
    const child = this.children?.get(name) ?? new PathNode(name, this);
    (this.children ??= new Map()).set(name, child);
    return child;
  }

  findChild(name: string): PathNode | undefined {
    return this.children?.get(name);
  }

  /** Renames a child. Returns false if there is none of that name. */
  renameChild(from: string, to: string): boolean {
    const child = this.findChild(from);
    if (!child) return false;
    child.name = to;
    this.children?.set(to, child).delete(from);
    return true;
  }
}

/** A tree of paths. An item keeps its node as long as every rename is reported to the tree. */
export class PathTree {
  private readonly top = new PathNode();

  nodeAt(path: string): PathNode {
    const folder = dirname(path);
    return folder === path ? this.top.child(path) : this.nodeAt(folder).child(basename(path));
  }

  /** Unlike `nodeAt`, this adds nothing to the tree. */
  find(path: string): PathNode | undefined {
    const folder = dirname(path);
    return folder === path ? this.top.findChild(path) : this.find(folder)?.findChild(basename(path));
  }
}
