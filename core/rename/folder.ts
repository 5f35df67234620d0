import { lstatSync, readdirSync, statSync, type Dirent } from 'node:fs';
import { join, sep } from 'node:path';
import { decodeKeepingStrays, encodeRestoringStrays, hasStrays } from '../encodings/stray-bytes.js';

export const USUALLY_IGNORES_CASE = process.platform === 'win32' || process.platform === 'darwin';
const IGNORES_COMPOSITION = process.platform === 'darwin';

/** A folder as it was when it was read. */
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

  /** A link to a folder is not one. Kinds take as long to read as names, so they are read when first asked for. */
  isFolder(name: string): boolean {
    return (this.subfolders ??= new Set(readSubfolders(this.path, this.names))).has(name);
  }

  /** The entry that the volume takes this name for, as it is spelled there. */
  find(name: string): string | undefined {
    if (this.names.has(name)) return name;
    if (!this.ignoresCase && !IGNORES_COMPOSITION) return undefined;
    this.namesByKey ??= new Map(Array.from(this.names, (own) => [keyOf(this, own), own]));
    return this.namesByKey.get(keyOf(this, name));
  }
}

/** `join` would be a large part of the time for many files. */
export function pathIn(folder: string, name: string): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}

/** Two names with the same key are the same name to the folder's volume. */
export function keyOf({ ignoresCase }: Pick<Folder, 'ignoresCase'>, name: string): string {
  const composed = IGNORES_COMPOSITION ? name.normalize('NFC') : name;
  // A character at a time, as volumes do it: ß and ss stay apart.
  return ignoresCase
    ? composed.replace(/[a-z]+|[^\0-\x7f]/gu, (part) =>
        part.toUpperCase().length === part.length ? part.toUpperCase() : part,
      )
    : composed;
}

/** A path as the system takes it, also if it holds bytes that are not UTF-8. */
export function systemPath(path: string): string | Buffer {
  return hasStrays(path) ? encodeRestoringStrays(path) : path;
}

function readNames(path: string): string[] {
  const names = readdirSync(systemPath(path));
  const isExact = !names.some((name) => name.includes('\ufffd'));
  return isExact ? names : readdirSync(systemPath(path), 'buffer').map(decodeKeepingStrays);
}

function readSubfolders(path: string, names: Set<string>): string[] {
  // Bytes take twice as long to read as strings.
  const encoding = [...names].some(hasStrays) ? ('buffer' as BufferEncoding) : 'utf8';
  const entries: Dirent<string | Buffer>[] = readdirSync(systemPath(path), { withFileTypes: true, encoding });
  return entries
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => (typeof name === 'string' ? name : decodeKeepingStrays(name)));
}

/** Asks for a name in the other case. Where no name has letters, the platform's habit is assumed. */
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
