import { lstat, lstatSync } from 'node:fs';
import { plainMessage } from '../../files/system-errors.js';
import { pathIn, systemPath } from '../folder.js';
import type { RenameItem } from './items.js';

const AT_ONCE = 2000;

function pathOf({ folder, name }: RenameItem): string | Buffer {
  return systemPath(pathIn(folder.path, name));
}

/** Reads an item's modification time, unless it is known. Returns a problem if that fails. */
export function readDate(item: RenameItem): string | undefined {
  try {
    item.modifiedMs ??= lstatSync(pathOf(item)).mtimeMs;
    return undefined;
  } catch (error) {
    return `its date cannot be read (${plainMessage(error)})`;
  }
}

/**
 * Reads many dates in parallel, in Node's thread pool. Errors are ignored here: `readDate` tries again and reports
 * them.
 */
export async function readDatesAhead(items: RenameItem[], signal: AbortSignal): Promise<void> {
  for (let first = 0; first < items.length && !signal.aborted; first += AT_ONCE)
    await readAtOnce(items.slice(first, first + AT_ONCE));
}

function readAtOnce(items: RenameItem[]): Promise<void> {
  let left = items.length;
  return new Promise((resolve) => {
    for (const item of items)
      lstat(pathOf(item), (error, stats) => {
        if (!error) item.modifiedMs = stats.mtimeMs;
        if (--left === 0) resolve();
      });
  });
}
