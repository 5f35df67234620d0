import { lstatSync, readdirSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { decodeKeepingStrays, encodeRestoringStrays, hasStrays } from '../files/stray-bytes.js';

/** A folder as it was when it was read. */
export interface Folder {
  /** Absolute, with all links resolved. */
  path: string;
  /** Each name in it, and whether that is a folder. A link to a folder is not one. */
  entries: Map<string, boolean>;
  ignoresCase: boolean;
}

/** Two names with the same key are the same name to the folder's volume. */
export function keyOf({ ignoresCase }: Pick<Folder, 'ignoresCase'>, name: string): string {
  // macOS also ignores how a name is composed.
  const composed = process.platform === 'darwin' ? name.normalize('NFC') : name;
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

export function readFolder(path: string): Folder {
  const listed = readdirSync(systemPath(path), { withFileTypes: true });
  const entries = listed.some(({ name }) => name.includes('\ufffd'))
    ? readExactly(path)
    : listed.map((entry) => [entry.name, entry.isDirectory()] as const);
  const names = new Map(entries);
  return { path, entries: names, ignoresCase: ignoresCase(path, names) };
}

function readExactly(path: string): (readonly [string, boolean])[] {
  const listed = readdirSync(systemPath(path), {
    withFileTypes: true,
    encoding: 'buffer' as BufferEncoding,
  }) as unknown as Dirent<Buffer>[];
  return listed.map((entry) => [decodeKeepingStrays(entry.name), entry.isDirectory()]);
}

/** Asks for a name in the other case. Where no name has letters, the platform's habit is assumed. */
function ignoresCase(path: string, entries: Map<string, boolean>): boolean {
  for (const name of entries.keys()) {
    const flipped = name.replace(/[a-z]/i, (letter) =>
      letter < 'a' ? letter.toLowerCase() : letter.toUpperCase(),
    );
    if (flipped === name) continue;
    return (
      !entries.has(flipped) &&
      lstatSync(systemPath(join(path, flipped)), { throwIfNoEntry: false }) !== undefined
    );
  }
  return process.platform === 'win32' || process.platform === 'darwin';
}
