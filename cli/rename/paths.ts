import { readdirSync } from 'node:fs';
import { decodeKeepingStrays } from '../../core/encodings/stray-bytes.js';
import { STANDARD_INPUT } from '../../core/files/byte-source.js';
import { systemPath } from '../../core/rename/folder.js';
import { belongsToRepository } from '../../core/rename/planning/items.js';
import { withBytesOf } from '../read-subject.js';
import { exists, expandWildcards } from '../wildcards.js';

interface Paths {
  paths: string[];
  leftOut: string[];
}

export function pathsToRename(operands: string[], nulEnded: boolean): Paths {
  return operands.length > 0 ? expandForRename(operands) : { paths: readPaths(nulEnded), leftOut: [] };
}

/** Expands wildcards on Windows. As in a Unix shell, they do not match `.git` and the like. */
export function expandForRename(operands: string[]): Paths {
  const leftOut: string[] = [];
  const paths = expandWildcards(operands, (folder, name) => {
    if (belongsToRepository(name)) leftOut.push(folder + name);
    return !belongsToRepository(name);
  });
  return { paths: paths.flatMap(restoreStrayBytes), leftOut };
}

/**
 * Node turns invalid UTF-8 in an argument into U+FFFD. This finds the real paths that such an argument can stand for.
 */
function restoreStrayBytes(path: string): string[] {
  const [, folder = '', name, rest = ''] =
    /^((?:[^/\ufffd]*\/)*)([^/\ufffd]*\ufffd[^/]*)(.*)/s.exec(path) ?? [];
  if (name === undefined) return [path];
  try {
    const found = readdirSync(systemPath(folder || '.'), 'buffer')
      .filter((bytes) => bytes.toString() === name)
      .map((bytes) => folder + decodeKeepingStrays(bytes) + rest)
      .flatMap((restored) => (restored === path ? [path] : restoreStrayBytes(restored)));
    return found.length > 0 ? found : [path];
  } catch {
    return [path];
  }
}

/**
 * Reads paths from standard input. Their encoding is not guessed: they are UTF-8 or raw bytes, unless PowerShell has
 * added a byte order mark.
 */
function readPaths(nulEnded: boolean): string[] {
  const text = withBytesOf(STANDARD_INPUT, (bytes) =>
    bytes[0] === 0xff && bytes[1] === 0xfe ? bytes.toString('utf16le') : decodeKeepingStrays(bytes),
  ).replace(/^\ufeff/, '');
  if (!nulEnded && text.includes('\0')) throw new Error('the paths on standard input hold NUL; add --null');
  const paths = nulEnded ? text.split('\0') : text.split(/\r?\n/).flatMap(splitAtLoneCr);
  return paths.filter((path) => path !== '');
}

/** A lone CR also ends a line, unless it is part of an existing name, such as macOS's `Icon\r`. */
function splitAtLoneCr(line: string): string[] {
  return line.includes('\r') && !exists(systemPath(line)) ? line.split('\r') : [line];
}
