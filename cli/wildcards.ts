import { lstatSync, readdirSync, statSync, type Stats } from 'node:fs';
import { parse } from 'node:path';
import { belongsToRepository } from '../core/files/tree/names.js';

/** Says whether a wildcard may stand for this name. */
type Filter = (folder: string, name: string) => boolean;

/**
 * Expands `*.txt` and the like on Windows, whose shells leave that to the program. No Windows name can contain `*` or
 * `?`.
 */
export function expandWildcards(paths: string[], takes: Filter = () => true): string[] {
  if (process.platform !== 'win32') return paths;
  return paths.flatMap((path) => {
    // The root may hold a question mark, as \\?\C:\ does.
    const root = /^\\\\[?.]\\[^\\]*\\/.exec(path)?.[0] ?? parse(path).root;
    if (!/[*?]/.test(path.slice(root.length))) return [path];
    const found = path
      .slice(root.length)
      .replace(/(?<=^|[\\/])\*\*$/, '**\\*')
      .split(/(?<=[\\/])/)
      .reduce((prefixes, part) => expandPart(prefixes, part, takes), [root]);
    // A wildcard that matches nothing is kept, and is later reported as a missing file.
    return found.length > 0 ? found : [path];
  });
}

/** Extends each prefix by one part of the path. `part` includes its trailing separator, if any. */
function expandPart(prefixes: string[], part: string, takes: Filter): string[] {
  const [, name = '', separator = ''] = /^(.*?)([\\/]?)$/s.exec(part) ?? [];
  if (name === '**') return prefixes.flatMap((prefix) => withSubfolders(prefix, separator, takes));
  const matching = (prefix: string): string[] =>
    /[*?]/.test(name)
      ? namesIn(prefix)
          .filter(fits(name))
          .filter((found) => takes(prefix, found))
      : [name];
  return prefixes
    .flatMap((prefix) => matching(prefix).map((found) => prefix + found + separator))
    .filter(exists);
}

/** What `**` stands for: a folder and all below it. It follows no link, and does not enter `.git` and the like. */
function withSubfolders(prefix: string, separator: string, takes: Filter): string[] {
  const isEntered = (name: string): boolean =>
    !belongsToRepository(name) && entryAt(prefix + name)?.isDirectory() === true && takes(prefix, name);
  const subfolders = namesIn(prefix).filter(isEntered);
  return [
    prefix,
    ...subfolders.flatMap((name) => withSubfolders(prefix + name + separator, separator, takes)),
  ];
}

function fits(wildcard: string): (name: string) => boolean {
  // As in cmd, *.* is every name, also one without a dot.
  const source = wildcard
    .replace(/^\*\.\*$/, '*')
    .replace(/[$()+.[\]^{|}]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.');
  const expression = new RegExp(`^${source}$`, 'isu');
  return (name) => expression.test(name);
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder || '.').sort((a, b) => a.localeCompare(b));
  } catch {
    return [];
  }
}

/** Also true for a broken link. */
export function exists(path: string | Buffer): boolean {
  return entryAt(path) !== undefined;
}

function entryAt(path: string | Buffer): Stats | undefined {
  try {
    return lstatSync(path);
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statsOf(path)?.isFile() === true;
}

export function isFolder(path: string): boolean {
  return statsOf(path)?.isDirectory() === true;
}

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
