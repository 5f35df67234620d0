import { existsSync } from 'node:fs';
import { pathIn } from '../folder.js';
import { isCycle, type Chain, type RenameStep } from '../journal/chain.js';
import { removeJournal, type JournalFile } from '../journal/history.js';
import { readJournal } from '../journal/journal-format.js';

/** Drops a journal, and renames nothing. Returns a sentence for each item that this leaves under a spare name. */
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

/** A damaged journal can be dropped too. */
function readableChains(file: JournalFile): Chain[] {
  try {
    return readJournal(file).chains;
  } catch {
    return [];
  }
}
