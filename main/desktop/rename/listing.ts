import { historyVersion } from '../../../core/rename/journal/history.js';
import { readDatesAhead } from '../../../core/rename/planning/item-dates.js';
import { collectItems, type Collection, type RenameItem } from '../../../core/rename/planning/items.js';
import { chooseItems } from '../../../core/rename/planning/naming.js';
import { mapYielding, type Yielding } from '../../../core/runtime/yielding.js';
import type { RenameOptions } from '../../../protocol/draft.js';
import type { GivenPaths } from './given-paths.js';

/** Folders are read on the service's main thread, so the list has a limit. The command has none. */
const MAX_ITEMS = 100_000;
const WATCHED_FOLDERS = 1000;

/** The Rename view's items, as they were when their folders were read. */
export class RenameListing {
  /** The id of each item's row. */
  readonly ids = new Map<RenameItem, number>();
  private chosen: { by: string; items: RenameItem[] } | undefined;
  private readonly dropped = new AbortController();
  private dates: Promise<void> | undefined;

  private constructor(
    private readonly home: string,
    private readonly history: string,
    readonly collection: Collection,
    readonly recursive: boolean,
  ) {}

  static *read(home: string, given: GivenPaths, recursive: boolean): Yielding<RenameListing> {
    const history = historyVersion(home);
    const collection = yield* collectItems(yield* given.list(), { recursive, maxItems: MAX_ITEMS });
    const listing = new RenameListing(home, history, collection, recursive);
    const nodes = new Map(collection.folders.map((folder) => [folder, given.tree.nodeAt(folder.path)]));
    given.takeSpellings(nodes);
    yield* mapYielding(collection.items, (item) =>
      listing.ids.set(item, nodes.get(item.folder)?.child(item.name).id ?? 0),
    );
    return listing;
  }

  /** Reads all dates once, in the thread pool, so that a slow drive does not block the service. */
  readDates(): Promise<void> {
    return (this.dates ??= readDatesAhead(this.collection.items, this.dropped.signal));
  }

  drop(): void {
    this.dropped.abort();
  }

  /** Whether the command has renamed or undone anything since the folders were read. */
  get isStale(): boolean {
    return this.history !== historyVersion(this.home);
  }

  get hasChanged(): boolean {
    const watched = this.collection.folders.slice(0, WATCHED_FOLDERS);
    return this.isStale || watched.some(({ hasChanged }) => hasChanged);
  }

  /** Filters and sorts the items. The result is cached, because typing a pattern does not change it. */
  *choose(options: RenameOptions): Yielding<RenameItem[]> {
    const by = `${options.only} ${options.sort}`;
    const items =
      this.chosen?.by === by ? this.chosen.items : yield* chooseItems(this.collection.items, options);
    this.chosen = { by, items };
    return items;
  }
}
