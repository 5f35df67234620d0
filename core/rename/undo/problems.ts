import { opendirSync } from 'node:fs';
import { codeOf } from '../../../protocol/errors.js';
import { plainMessage } from '../../files/system-errors.js';
import { pathIn } from '../folder.js';
import { newNameAt, oldNameAt, type Chain, type RenameStep } from '../journal/chain.js';
import { identityAt } from '../journal/identity.js';
import type { Bounds } from '../journal/marks.js';

/** The messages that say what blocks an undo, and what the user can do about it. */

export function isMissing(error: unknown): boolean {
  return codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR';
}

/** A message if the folder cannot be opened. It stands in for one message for each item inside. */
export function folderProblem(folder: string): string | undefined {
  try {
    opendirSync(folder).closeSync();
    return undefined;
  } catch (error) {
    return isMissing(error) ? `${folder} is missing` : `${folder} cannot be read: ${plainMessage(error)}`;
  }
}

export function waitingFolder(folder: string): string {
  return `what is inside ${folder} has to wait until that folder has its old path back`;
}

export function doubtProblem(chain: Chain, { least }: Bounds, hasBothNames: boolean): string {
  const [oldName, newName] = [oldNameAt(chain, least), newNameAt(chain, least)];
  const remedy = hasBothNames
    ? 'both names are taken, so move the one away that does not belong'
    : 'put back what is missing, or else look at the files and set their names right yourself';
  return `it is not known whether ${pathIn(chain.folder, oldName)} was renamed to ${newName}: ${remedy}`;
}

/** `waiting` is the number of other items that depend on this one. */
export function stepProblem(chain: Chain, index: number, waiting: number, error: unknown): string {
  const [from, to] = chain.steps[index] as RenameStep;
  const [path, oldName] = [pathIn(chain.folder, to), oldNameAt(chain, index)];
  const others = waiting === 0 ? '' : `; ${waiting} more must wait for it`;
  if (!isMissing(error))
    return `${path} cannot be renamed back to ${oldName}: ${plainMessage(error)}${others}`;

  const missing = `${path} is no longer there, and so cannot get its old name ${oldName}${others}`;
  if (identityAt(pathIn(chain.folder, from)))
    return `${missing} (if ${from} is that item, call it ${to} again)`;
  return waiting === 0 ? missing : `${missing} (if it is gone for good, put an empty file in its place)`;
}
