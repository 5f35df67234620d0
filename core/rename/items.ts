import { realpathSync } from 'node:fs';
import { join, sep } from 'node:path';
import { XypcreError } from '../../protocol/errors.js';
import { realPath } from '../files/real-path.js';
import { decodeKeepingStrays } from '../files/stray-bytes.js';
import { plainMessage } from '../files/system-errors.js';
import { keyOf, readFolder, systemPath, type Folder } from './folder.js';

/** A file, folder or link that may be renamed. */
export interface Item {
  folder: Folder;
  name: string;
  isFolder: boolean;
  /** What stands before its name where the user is shown it: the folder as it was given, with a separator. */
  prefix: string;
}

export interface Collection {
  /** Each item once, in natural order. */
  items: Item[];
  /** Paths that could not be read, and why. */
  unreadable: { path: string; problem: string }[];
}

const LAST_NAME =
  process.platform === 'win32'
    ? /^((?:[a-z]:)?(?:[^]*[\\/](?=[^\\/]))?)([^\\/]*)[\\/]*$/i
    : /^((?:[^]*\/(?=[^/]))?)([^/]*)\/*$/;

class Collector {
  readonly collection: Collection = { items: [], unreadable: [] };
  /** By the path as it was given, and by the real one. */
  private readonly folders = new Map<string, Folder>();
  private readonly taken = new Map<Folder, Set<string>>();
  private readonly entered = new Set<Folder>();
  private readonly spellings = new Map<Folder, Map<string, string>>();

  constructor(
    private readonly recursive: boolean,
    private readonly maxItems: number,
  ) {}

  addPath(path: string): void {
    this.attempt(path, () => {
      const [, prefix = '', name = ''] = LAST_NAME.exec(path) ?? [];
      // These stand for a folder's content only: they have no name to change.
      if (['', '.', '..'].includes(name)) return this.addContent(path, path.replace(/[^\\/]$/, `$&${sep}`));
      const folder = this.folderAt(prefix || '.');
      this.addItem(folder, this.spellingIn(folder, name), prefix);
    });
  }

  private addItem(folder: Folder, name: string, prefix: string): void {
    const names = this.taken.get(folder) ?? new Set();
    if (names.has(name)) return;
    if (this.collection.items.length === this.maxItems)
      throw new XypcreError(
        'too_large',
        `These are over ${this.maxItems} items; "xypcre rename" takes more.`,
      );
    this.taken.set(folder, names.add(name));
    const isFolder = folder.entries.get(name) === true;
    this.collection.items.push({ folder, name, isFolder, prefix });
    if (isFolder)
      this.attempt(prefix + name, () => this.addContent(join(folder.path, name), prefix + name + sep));
  }

  private addContent(path: string, prefix: string): void {
    const folder = this.recursive ? this.folderAt(path) : undefined;
    if (!folder || this.entered.has(folder)) return;
    this.entered.add(folder);
    for (const name of folder.entries.keys()) this.addItem(folder, name, prefix);
  }

  private folderAt(path: string): Folder {
    const known = this.folders.get(path);
    if (known) return known;
    // Elsewhere than on Windows a path may hold bytes that are not UTF-8.
    const real =
      process.platform === 'win32'
        ? realPath(path)
        : decodeKeepingStrays(realpathSync.native(systemPath(path), 'buffer'));
    const folder = this.folders.get(real) ?? readFolder(real);
    this.folders.set(path, folder).set(real, folder);
    return folder;
  }

  /** The name as the folder has it, which may differ in case from the one given. */
  private spellingIn(folder: Folder, name: string): string {
    if (folder.entries.has(name)) return name;
    const byKey =
      this.spellings.get(folder) ??
      new Map(Array.from(folder.entries.keys(), (own) => [keyOf(folder, own), own]));
    this.spellings.set(folder, byKey);
    const spelling = byKey.get(keyOf(folder, name));
    if (spelling !== undefined) return spelling;
    throw new Error(name.includes('\ufffd') ? 'the name is not valid UTF-8' : 'no such file or directory');
  }

  private attempt(path: string, add: () => void): void {
    try {
      add();
    } catch (error) {
      if (error instanceof XypcreError) throw error;
      this.collection.unreadable.push({ path, problem: plainMessage(error) });
    }
  }
}

/** Sorts as a person would: `a2` before `a10`, whatever the case or the accents, and a folder's content together. */
function naturalKey({ prefix, name }: Item): string {
  const plain = (text: string): string =>
    text
      .normalize('NFD')
      .replace(/[\u0300-\u036f]/g, '')
      .toLowerCase()
      .replace(/0*(\d+)/g, (_, digits: string) => `0${String.fromCharCode(digits.length)}${digits}`);
  // A dot sorts first, so that "a.txt" comes before "a 2.txt".
  return `${plain(prefix).replace(/[\\/]/g, '\x01')}\0${plain(name).replaceAll('.', '\x02')}\0${name}`;
}

/** Finds what the paths name. With `recursive`, that takes in all that is inside a folder, but follows no link. */
export function collectItems(paths: readonly string[], recursive: boolean, maxItems = Infinity): Collection {
  const collector = new Collector(recursive, maxItems);
  for (const path of paths) collector.addPath(path);
  const { items, unreadable } = collector.collection;
  const keyed = items.map((item) => ({ item, key: naturalKey(item) }));
  return { items: keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ item }) => item), unreadable };
}
