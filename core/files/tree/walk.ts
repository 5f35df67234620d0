import { lstatSync, readdirSync, type Dirent } from 'node:fs';
import { sep } from 'node:path';
import type { Yielding } from '../../runtime/yielding.js';
import { isTemporaryName } from '../atomic-file.js';
import { realPath } from '../real-path.js';
import { Gitignore } from './gitignore.js';
import type { NameFilter } from './name-filter.js';
import { belongsToRepository, hasAttribute } from './names.js';

export interface WalkOptions {
  /** Take in hidden and ignored items too. */
  all: boolean;
  filter: NameFilter;
  onFile(path: string): void;
  /** Called for a hidden or ignored item. */
  onPassedOver(): void;
  onError(folder: string, error: unknown): void;
}

/**
 * Finds the files in a folder, depth first and in the order of their names. It follows no link. `prefix` is the folder's
 * path with a separator at its end, or is empty for the current folder.
 */
export function* walk(prefix: string, options: WalkOptions, inherited?: Gitignore): Yielding<void> {
  const { all, filter } = options;
  const folder = prefix || '.';
  let entries: Dirent[];
  let gitignore: Gitignore | undefined;
  try {
    entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    if (!all) gitignore = (inherited ?? Gitignore.inheritedBy(realPath(folder))).withOwn(folder, has);
  } catch (error) {
    return options.onError(folder, error);
  }

  for (const entry of entries) {
    yield;
    const { name } = entry;
    const path = prefix + name;
    const kind = kindOf(entry, path);
    if (!kind || belongsToRepository(name) || isTemporaryName(name)) continue;
    if (kind === 'folder' ? !filter.enters(path) : !filter.keeps(path)) continue;

    const verdict = gitignore?.verdictOn(name, kind === 'folder');
    // As in ripgrep, a `!` rule also takes in a hidden item.
    if (!all && (verdict ? verdict === 'ignored' : isHidden(name, path))) options.onPassedOver();
    else if (kind === 'file') options.onFile(path);
    else yield* walk(path + sep, options, gitignore?.inheritedByChild(name));
  }
}

/** `undefined` for a link, a pipe or a device. */
function kindOf(entry: Dirent, path: string): 'file' | 'folder' | undefined {
  // A listing on Windows calls every reparse point a link, even an ordinary file in OneDrive.
  const isUnsure = process.platform === 'win32' && entry.isSymbolicLink();
  const type = isUnsure ? lstatSync(path, { throwIfNoEntry: false }) : entry;
  if (type?.isFile()) return 'file';
  return type?.isDirectory() ? 'folder' : undefined;
}

function isHidden(name: string, path: string): boolean {
  return name.startsWith('.') || hasAttribute(path, 'hidden');
}
