import { realpathSync } from 'node:fs';
import { sep } from 'node:path';
import { XypcreError } from '../../../protocol/errors.js';
import { decodeKeepingStrays } from '../../encodings/stray-bytes.js';
import { realPath } from '../../files/real-path.js';
import { plainMessage } from '../../files/system-errors.js';
import type { NameFilter } from '../../files/tree/name-filter.js';
import { belongsToRepository, hasAttribute } from '../../files/tree/names.js';
import { ITEMS_PER_YIELD, type Yielding } from '../../runtime/yielding.js';
import { Folder, pathIn, systemPath } from '../folder.js';
import { inNaturalOrder } from './natural-order.js';

/** A file, folder or link that may be renamed. */
export interface RenameItem {
  folder: Folder;
  name: string;
  /** The item's folder as the user gave it, with a trailing separator. It is shown before the name. */
  prefix: string;
  /** The position, among the paths that the user gave, of the one that led to this item. */
  given: number;
  /** Read when it is first needed. */
  modifiedMs?: number;
}

export interface Collection {
  /** Each item once, in natural order. */
  items: RenameItem[];
  /** Paths that could not be read, and why. */
  unreadable: { path: string; problem: string }[];
  /** Version control folders, such as `.git`, that were skipped. */
  leftOut: string[];
  /** The folders that were read. */
  folders: Folder[];
}

export interface CollectOptions {
  recursive: boolean;
  maxItems?: number;
  /** Chooses among the items inside folders, and among the folders that were named. */
  filter?: NameFilter;
}

const LAST_NAME =
  process.platform === 'win32'
    ? /^((?:[a-z]:)?(?:[^]*[\\/](?=[^\\/]))?)([^\\/]*)[\\/]*$/i
    : /^((?:[^]*\/(?=[^/]))?)([^/]*)\/*$/;

class Collector {
  readonly items: RenameItem[] = [];
  readonly unreadable: Collection['unreadable'] = [];
  private readonly passedOver: Omit<RenameItem, 'given'>[] = [];
  /** Each folder is cached under its real path, and under every path by which it was given. */
  readonly folders = new Map<string, Folder>();
  private readonly taken = new Map<Folder, Set<string>>();
  private readonly entered = new Set<Folder>();
  /** The folders whose content has yet to be added. `shown` is the path for error messages. */
  private readonly waiting: { open: () => Folder; shown: string; prefix: string; filter?: NameFilter }[] = [];
  private given = 0;

  constructor(private readonly options: CollectOptions) {}

  addPath(path: string): void {
    const { filter } = this.options;
    this.given++;
    this.attempt(path, () => {
      const { 1: prefix = '', 2: name = '' } = LAST_NAME.exec(path) ?? [];
      // A root, "." and ".." have no name to change, so they stand only for the folder's content.
      if (name === '' || name === '.' || name === '..') {
        const inside = path.replace(/[^\\/]$/, `$&${sep}`);
        return this.enter(() => this.folderAt(path), path, inside, filter?.inFolder(inside));
      }
      const folder = this.folderAt(prefix || '.');
      const spelling = folder.find(name);
      if (spelling === undefined)
        throw new Error(
          name.includes('\ufffd') ? 'the name is not valid UTF-8' : 'no such file or directory',
        );
      // No filter applies to a file that was named.
      this.addItem(
        folder,
        spelling,
        prefix,
        filter && folder.isFolder(spelling) ? filter.inFolder(prefix) : undefined,
      );
    });
  }

  /** Adds what is inside the folders that have been added, to any depth. */
  *addContent(): Yielding<void> {
    // This loop also visits the folders that it appends.
    for (const { open, shown, prefix, filter } of this.waiting) {
      const folder = this.attempt(shown, open);
      if (!folder || this.entered.has(folder)) continue;
      this.entered.add(folder);
      yield;
      for (const name of folder.names) {
        if (belongsToRepository(name)) this.passedOver.push({ folder, name, prefix });
        else if (!hasAttribute(pathIn(folder.path, name), 'system'))
          this.attempt(prefix + name, () => this.addItem(folder, name, prefix, filter));
        if (this.items.length % ITEMS_PER_YIELD === 0) yield;
      }
    }
    this.waiting.length = 0;
  }

  /** The paths that were skipped inside a folder, unless the user also named them. */
  leftOut(): string[] {
    return this.passedOver
      .filter(({ folder, name }) => !this.taken.get(folder)?.has(name))
      .map(({ prefix, name }) => prefix + name);
  }

  private addItem(folder: Folder, name: string, prefix: string, filter: NameFilter | undefined): void {
    const path = prefix + name;
    if (filter?.keeps(path) ?? true) this.take(folder, name, prefix);
    // A subfolder is not a link, so its path is already real. Resolving it again would take time quadratic in the
    // depth.
    if (this.options.recursive && folder.isFolder(name) && (filter?.enters(path) ?? true))
      this.enter(() => this.folderAtRealPath(pathIn(folder.path, name)), path, path + sep, filter);
  }

  private take(folder: Folder, name: string, prefix: string): void {
    const { maxItems } = this.options;
    const names = this.taken.get(folder) ?? new Set();
    if (names.has(name)) return;
    if (this.items.length === maxItems)
      throw new XypcreError('too_large', `These are over ${maxItems} items; "xypcre rename" takes more.`);
    names.add(name);
    this.taken.set(folder, names);
    this.items.push({ folder, name, prefix, given: this.given, modifiedMs: undefined });
  }

  private enter(open: () => Folder, shown: string, prefix: string, filter: NameFilter | undefined): void {
    if (this.options.recursive) this.waiting.push({ open, shown, prefix, filter });
  }

  private folderAt(path: string): Folder {
    const known = this.folders.get(path);
    if (known) return known;
    // Except on Windows, a path may contain bytes that are not UTF-8.
    const real =
      process.platform === 'win32'
        ? realPath(path)
        : decodeKeepingStrays(realpathSync.native(systemPath(path), 'buffer'));
    const folder = this.folderAtRealPath(real);
    this.folders.set(path, folder);
    return folder;
  }

  private folderAtRealPath(path: string): Folder {
    const folder = this.folders.get(path) ?? new Folder(path);
    this.folders.set(path, folder);
    return folder;
  }

  private attempt<Result>(path: string, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof XypcreError) throw error;
      this.unreadable.push({ path, problem: plainMessage(error) });
      return undefined;
    }
  }
}

/**
 * Finds the items that the paths name. With `recursive` it adds the content of folders, but follows no link and skips
 * version control folders and Windows' System items.
 */
export function* collectItems(paths: readonly string[], options: CollectOptions): Yielding<Collection> {
  const collector = new Collector(options);
  for (const [index, path] of paths.entries()) {
    collector.addPath(path);
    if (options.recursive) yield* collector.addContent();
    if (index % ITEMS_PER_YIELD === 0) yield;
  }
  return {
    items: yield* inNaturalOrder(collector.items),
    unreadable: collector.unreadable,
    leftOut: collector.leftOut(),
    folders: [...new Set(collector.folders.values())],
  };
}
