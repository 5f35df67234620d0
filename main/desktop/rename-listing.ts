import { statSync } from 'node:fs';
import { systemPath, type Folder } from '../../core/rename/folder.js';
import { historyVersion } from '../../core/rename/history.js';
import { collectItems, type Collection, type Item } from '../../core/rename/items.js';
import { chooseItems } from '../../core/rename/naming.js';
import type { PathTree } from '../../core/rename/path-tree.js';
import type { Steps } from '../../core/steps.js';
import type { RenameOptions } from '../../protocol/draft.js';

/** Folders are read on the thread that serves, so there is a bound. The command has none. */
const MAX_ITEMS = 100_000;
const WATCHED_FOLDERS = 1000;

/** The Rename view's items, as they were when their folders were read. */
export class Listing {
  readonly collection: Collection;
  /** The id of each item's row. */
  readonly ids: Map<Item, number>;
  private readonly history: string;
  private readonly folderTimes: string;
  private chosen: { by: string; items: Item[] } | undefined;

  constructor(
    private readonly home: string,
    tree: PathTree,
    paths: string[],
    readonly recursive: boolean,
  ) {
    this.history = historyVersion(home);
    this.collection = collectItems(paths, recursive, MAX_ITEMS);
    this.folderTimes = timesOf(this.collection.folders);
    const nodes = new Map(this.collection.folders.map((folder) => [folder, tree.nodeAt(folder.path)]));
    this.ids = new Map(
      this.collection.items.map((item) => [item, nodes.get(item.folder)?.child(item.name).id ?? 0]),
    );
  }

  /** A rename or an undo by the command may have changed any name. */
  get isOvertaken(): boolean {
    return this.history !== historyVersion(this.home);
  }

  get hasChanged(): boolean {
    return this.isOvertaken || this.folderTimes !== timesOf(this.collection.folders);
  }

  /** The choice is kept, as it is the same for each key that is typed. */
  *choose(options: RenameOptions): Steps<Item[]> {
    const by = `${options.only} ${options.sort}`;
    const items =
      this.chosen?.by === by ? this.chosen.items : yield* chooseItems(this.collection.items, options);
    this.chosen = { by, items };
    return items;
  }
}

function timesOf(folders: Folder[]): string {
  const timeOf = ({ path }: Folder): number => {
    try {
      return statSync(systemPath(path)).mtimeMs;
    } catch {
      return 0;
    }
  };
  return folders.slice(0, WATCHED_FOLDERS).map(timeOf).join();
}
