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

/** A wildcard does not name a repository's own folder, on Windows as in a shell. */
export function expandForRename(operands: string[]): Paths {
  const leftOut: string[] = [];
  const paths = expandWildcards(operands, (folder, name) => {
    if (belongsToRepository(name)) leftOut.push(folder + name);
    return !belongsToRepository(name);
  });
  return { paths: paths.flatMap(restoreStrayBytes), leftOut };
}

/** Node turns the bytes of an argument that are not UTF-8 into U+FFFD. Returns the paths that it may have been. */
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

/** Names are bytes, not text in some encoding to be guessed. Only PowerShell's byte-order marks are heeded. */
function readPaths(nulEnded: boolean): string[] {
  const text = withBytesOf(STANDARD_INPUT, (bytes) =>
    bytes[0] === 0xff && bytes[1] === 0xfe ? bytes.toString('utf16le') : decodeKeepingStrays(bytes),
  ).replace(/^\ufeff/, '');
  if (!nulEnded && text.includes('\0')) throw new Error('the paths on standard input hold NUL; add --null');
  const paths = nulEnded ? text.split('\0') : text.split(/\r?\n/).flatMap(splitAtLoneCr);
  return paths.filter((path) => path !== '');
}

/** A CR by itself ends a line too, unless it is part of a name, as in the `Icon\r` of macOS. */
function splitAtLoneCr(line: string): string[] {
  return line.includes('\r') && !exists(systemPath(line)) ? line.split('\r') : [line];
}
