import { sep } from 'node:path';
import type { Steps } from '../../protocol/steps.js';
import { temporaryName } from '../files/atomic-file.js';
import { plainMessage } from '../files/system-errors.js';
import { identityAt } from './identity.js';
import type { Item } from './items.js';
import { Journal, type FolderSteps } from './journal.js';
import { moveWithoutOverwriting } from './move.js';
import { orderMoves, type Change, type Move } from './plan.js';
import { undoJournal } from './undo.js';

/** `join` would be a large part of the time for many files. */
function pathIn(folder: string, name: string): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}

/**
 * Makes changes that have no problems, yielding after each rename. If one fails, those before it are taken back,
 * and it throws. If it is not run to its end, the journal is there for an undo. Returns the journal's id.
 */
export function* applyChanges(home: string, changes: Change[]): Steps<string> {
  const moves = orderMoves(changes, temporaryName);
  const journal = Journal.begin(home, toFolderSteps(moves));
  for (const { item, from, to } of moves) {
    try {
      moveWithoutOverwriting(pathIn(item.folder.path, from), pathIn(item.folder.path, to));
    } catch (error) {
      const { problems } = yield* undoJournal(journal);
      const outcome =
        problems.length === 0
          ? 'nothing has been renamed'
          : `not all could be put back (${problems.join('; ')})`;
      throw new Error(
        `${item.prefix}${item.name} cannot be renamed to ${to}: ${plainMessage(error)}; ${outcome}`,
        { cause: error },
      );
    }
    yield;
  }
  journal.enter('finished');
  Journal.prune(home);
  return journal.id;
}

function toFolderSteps(moves: Move[]): FolderSteps {
  const folders: FolderSteps = [];
  const identityOf = ({ folder, name, prefix }: Item): string => {
    const identity = identityAt(pathIn(folder.path, name));
    if (identity === undefined)
      throw new Error(`${prefix}${name} is no longer there; nothing has been renamed`);
    return identity;
  };
  for (const { item, from, to } of moves) {
    if (folders.at(-1)?.path !== item.folder.path) folders.push({ path: item.folder.path, steps: [] });
    folders.at(-1)?.steps.push([from, to, identityOf(item)]);
  }
  return folders;
}
