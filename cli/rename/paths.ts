import { isUtf8 } from 'node:buffer';
import { readdirSync } from 'node:fs';
import { decodeConsoleText } from '../../core/encodings/console-code-page.js';
import { decodeKeepingStrays } from '../../core/encodings/stray-bytes.js';
import { STANDARD_INPUT } from '../../core/files/byte-source.js';
import { belongsToRepository, hasAttribute } from '../../core/files/tree/names.js';
import { systemPath } from '../../core/rename/folder.js';
import { hasKoffi } from '../../core/runtime/koffi.js';
import { withBytesOf } from '../read-subject.js';
import { exists, expandWildcards } from '../wildcards.js';

interface Paths {
  paths: string[];
  leftOut: string[];
}

export function pathsToRename(operands: string[], nulEnded: boolean): Paths {
  return operands.length > 0 ? expandForRename(operands) : { paths: readPaths(nulEnded), leftOut: [] };
}

/** Expands wildcards on Windows. As in a Unix shell, they do not match `.git` and the like, and as in `ren`, no Hidden or System item. */
export function expandForRename(operands: string[]): Paths {
  const leftOut: string[] = [];
  const paths = expandWildcards(operands, (folder, name) => {
    if (belongsToRepository(name)) leftOut.push(folder + name);
    return !belongsToRepository(name) && !hasAttribute(folder + name, 'hidden', 'system');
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

/** Decodes a list of paths. Its encoding is never guessed, as a wrong guess could name another file. */
function decodePaths(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString('utf16le');
  const isFromCmd = process.platform === 'win32' && !isUtf8(bytes) && hasKoffi();
  return isFromCmd ? decodeConsoleText(bytes) : decodeKeepingStrays(bytes);
}

function readPaths(nulEnded: boolean): string[] {
  const text = withBytesOf(STANDARD_INPUT, decodePaths).replace(/^\ufeff/, '');
  if (!nulEnded && text.includes('\0')) throw new Error('the paths on standard input hold NUL; add --null');
  const paths = nulEnded ? text.split('\0') : text.split(/\r?\n/).flatMap(splitAtLoneCr);
  return paths.filter((path) => path !== '');
}

/** A lone CR also ends a line, unless it is part of an existing name, such as macOS's `Icon\r`. */
function splitAtLoneCr(line: string): string[] {
  return line.includes('\r') && !exists(systemPath(line)) ? line.split('\r') : [line];
}
