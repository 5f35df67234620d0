import { lstat, lstatSync } from 'node:fs';
import { plainMessage } from '../files/system-errors.js';
import { ITEMS_PER_STEP } from '../steps.js';
import { pathIn, systemPath } from './folder.js';
import type { Item } from './items.js';

function pathOf({ folder, name }: Item): string | Buffer {
  return systemPath(pathIn(folder.path, name));
}

/** Sees to it that an item has its date. Returns the cause if that cannot be read. */
export function readDate(item: Item): string | undefined {
  try {
    item.modifiedMs ??= lstatSync(pathOf(item)).mtimeMs;
    return undefined;
  } catch (error) {
    return `its date cannot be read (${plainMessage(error)})`;
  }
}

/** Reads many dates at once, in Node's threads. One that fails is left for `readDate` to explain. */
export async function readDatesAhead(items: Item[], signal: AbortSignal): Promise<void> {
  const read = (item: Item): Promise<void> =>
    new Promise((resolve) =>
      lstat(pathOf(item), (error, stats) => {
        if (!error) item.modifiedMs = stats.mtimeMs;
        resolve();
      }),
    );
  for (let first = 0; first < items.length && !signal.aborted; first += ITEMS_PER_STEP)
    await Promise.all(items.slice(first, first + ITEMS_PER_STEP).map(read));
}
