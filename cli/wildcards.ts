import { lstatSync, readdirSync } from 'node:fs';
import { parse } from 'node:path';

/** Windows shells pass `*.txt` on as it is, so there the command expands it. No Windows name holds `*` or `?`. */
export function expandWildcards(paths: string[]): string[] {
  if (process.platform !== 'win32') return paths;
  return paths.flatMap((path) => {
    // The root may hold a question mark, as \\?\C:\ does.
    const root = /^\\\\[?.]\\[^\\]*\\/.exec(path)?.[0] ?? parse(path).root;
    if (!/[*?]/.test(path.slice(root.length))) return [path];
    const found = path
      .slice(root.length)
      .split(/(?<=[\\/])/)
      .reduce(expandPart, [root]);
    // What matches nothing stays, and is then reported as missing.
    return found.length > 0 ? found : [path];
  });
}

/** `part` is one name, with the separator after it if there is one. */
function expandPart(prefixes: string[], part: string): string[] {
  const [, name = '', separator = ''] = /^(.*?)([\\/]?)$/s.exec(part) ?? [];
  const matching = (prefix: string): string[] =>
    /[*?]/.test(name) ? namesIn(prefix).filter(fits(name)) : [name];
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

function exists(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}
