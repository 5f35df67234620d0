import { lstatSync, readdirSync, statSync, type Stats } from 'node:fs';
import { parse } from 'node:path';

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
      .split(/(?<=[\\/])/)
      .reduce((prefixes, part) => expandPart(prefixes, part, takes), [root]);
    // A wildcard that matches nothing is kept, and is later reported as a missing file.
    return found.length > 0 ? found : [path];
  });
}

/** Extends each prefix by one part of the path. `part` includes its trailing separator, if any. */
function expandPart(prefixes: string[], part: string, takes: Filter): string[] {
  const [, name = '', separator = ''] = /^(.*?)([\\/]?)$/s.exec(part) ?? [];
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
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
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
