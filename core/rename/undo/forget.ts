import { existsSync } from 'node:fs';
import { pathIn } from '../folder.js';
import { isCycle, type Chain, type RenameStep } from '../journal/chain.js';
import { removeJournal, type JournalFile } from '../journal/history.js';
import { readJournal } from '../journal/journal-format.js';

/**
 * Deletes a journal without renaming anything. Returns a sentence for each item that is left under a temporary name.
 */
export function forgetRename(file: JournalFile): string[] {
  const spares = readableChains(file)
    .filter(isCycle)
    .flatMap(({ folder, steps }) => {
      const [name, spare] = steps[0] as RenameStep;
      const path = pathIn(folder, spare);
      return existsSync(path) ? `${path} keeps this spare name; it was called ${name}` : [];
    });
  removeJournal(file);
  return spares;
}

/** Returns no chains for a damaged journal, so that it can still be deleted. */
function readableChains(file: JournalFile): Chain[] {
  try {
    return readJournal(file).chains;
  } catch {
    return [];
  }
}
