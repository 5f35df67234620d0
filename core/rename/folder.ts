import { lstatSync, readdirSync, statSync, type Dirent } from 'node:fs';
import { join, sep } from 'node:path';
import { decodeKeepingStrays, encodeRestoringStrays, hasStrays } from '../encodings/stray-bytes.js';
import { USUALLY_IGNORES_CASE } from '../files/tree/names.js';

const IGNORES_COMPOSITION = process.platform === 'darwin';

/** A snapshot of a folder's entries. */
export class Folder {
  readonly names: Set<string>;
  readonly ignoresCase: boolean;
  private readonly modifiedMs: number;
  private subfolders: Set<string> | undefined;
  private namesByKey: Map<string, string> | undefined;

  /** `path` is absolute, with all links resolved. */
  constructor(readonly path: string) {
    this.modifiedMs = statSync(systemPath(path)).mtimeMs;
    this.names = new Set(readNames(path));
    this.ignoresCase = ignoresCase(path, this.names);
  }

  get hasChanged(): boolean {
    try {
      return statSync(systemPath(this.path)).mtimeMs !== this.modifiedMs;
    } catch {
      return true;
    }
  }

  /**
   * False for a link to a folder. Reading the entries' types takes as long as reading their names, so it is done on
   * first use.
   */
  isFolder(name: string): boolean {
    return (this.subfolders ??= new Set(readSubfolders(this.path, this.names))).has(name);
  }

  /** The entry that this name refers to on this volume, in the entry's own spelling, which may differ in case. */
  find(name: string): string | undefined {
    if (this.names.has(name)) return name;
    if (!this.ignoresCase && !IGNORES_COMPOSITION) return undefined;
    this.namesByKey ??= new Map(Array.from(this.names, (own) => [keyOf(this, own), own]));
    return this.namesByKey.get(keyOf(this, name));
  }
}

/** A faster `join`, which would take much of the time of a large rename. */
export function pathIn(folder: string, name: string): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}

/** Normalises a name, so that two names have the same key if the folder's volume treats them as the same. */
export function keyOf({ ignoresCase }: Pick<Folder, 'ignoresCase'>, name: string): string {
  const composed = IGNORES_COMPOSITION ? name.normalize('NFC') : name;
  // Only one-to-one case mappings count, as on real volumes: ß and ss stay different.
  return ignoresCase
    ? composed.replace(/[a-z]+|[^\0-\x7f]/gu, (part) =>
        part.toUpperCase().length === part.length ? part.toUpperCase() : part,
      )
    : composed;
}

/** A path in the form that `node:fs` needs: a Buffer if it has bytes that are not UTF-8. */
export function systemPath(path: string): string | Buffer {
  return hasStrays(path) ? encodeRestoringStrays(path) : path;
}

function readNames(path: string): string[] {
  const names = readdirSync(systemPath(path));
  const isExact = !names.some((name) => name.includes('\ufffd'));
  return isExact ? names : readdirSync(systemPath(path), 'buffer').map(decodeKeepingStrays);
}

function readSubfolders(path: string, names: Set<string>): string[] {
  // Reading names as Buffers takes twice as long, so do it only if some are not UTF-8.
  const encoding = [...names].some(hasStrays) ? ('buffer' as BufferEncoding) : 'utf8';
  const entries: Dirent<string | Buffer>[] = readdirSync(systemPath(path), { withFileTypes: true, encoding });
  return entries
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => (typeof name === 'string' ? name : decodeKeepingStrays(name)));
}

/**
 * Tests whether a volume ignores case, by looking up an entry with one letter flipped. If no name has a letter, the
 * platform's default is assumed.
 */
function ignoresCase(path: string, names: Set<string>): boolean {
  for (const name of names) {
    const flipped = name.replace(/[a-z]/i, (letter) =>
      letter < 'a' ? letter.toLowerCase() : letter.toUpperCase(),
    );
    if (flipped === name) continue;
    return (
      !names.has(flipped) &&
      lstatSync(systemPath(join(path, flipped)), { throwIfNoEntry: false }) !== undefined
    );
  }
  return USUALLY_IGNORES_CASE;
}
