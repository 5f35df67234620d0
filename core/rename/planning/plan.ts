import { hasStrays } from '../../encodings/stray-bytes.js';
import { groupBy } from '../../runtime/group-by.js';
import { ITEMS_PER_STEP, type Steps } from '../../runtime/yielding.js';
import { aFewOf } from '../../text/abbreviate-list.js';
import { keyOf, type Folder } from '../folder.js';
import type { Item } from './items.js';
import { nameProblem } from './names.js';
import { JournalPlace } from './protected-paths.js';

/** Planning changes no file: it works on folders as they were read. */

const NAMED_RIVALS = 2;

export interface Change {
  item: Item;
  to: string;
  /** It stops the whole rename. */
  problem?: string;
  /** It stops nothing. */
  warning?: string;
}

/** Gives each change that cannot be made its problem. `home` is the state folder. */
export function* markProblems(home: string, changes: Change[]): Steps<void> {
  const journals = new JournalPlace(home);
  for (const [folder, group] of groupBy(changes, ({ item }) => item.folder))
    yield* markIn(folder, group, journals);
}

function* markIn(folder: Folder, changes: Change[], journals: JournalPlace): Steps<void> {
  const folderProblem = hasStrays(folder.path) ? "its folder's name is not valid UTF-8" : undefined;
  const isNeeded = journals.needsIn(folder);
  let leaving: Set<string> | undefined;
  const takenBy = (holder: string | undefined): string | undefined =>
    holder === undefined || (leaving ??= new Set(changes.map(({ item }) => item.name))).has(holder)
      ? undefined
      : `“${holder}” exists already`;

  // Most plans have no two names alike, and then need no lists of them.
  const keyOfNew = ({ to }: Change): string => keyOf(folder, to);
  const claims =
    new Set(changes.map(keyOfNew)).size < changes.length ? groupBy(changes, keyOfNew) : undefined;

  let checked = 0;
  for (const change of changes) {
    if (++checked % ITEMS_PER_STEP === 0) yield;
    change.problem ??=
      folderProblem ??
      (isNeeded(change.item.name) ? 'xypcre keeps its journals for undo there' : undefined) ??
      nameProblem(change.item.name, change.to, process.platform) ??
      takenBy(folder.find(change.to)) ??
      rivalry(change, claims?.get(keyOfNew(change)));
  }
}

function rivalry(change: Change, claimants: Change[] | undefined): string | undefined {
  if (!claimants || claimants.length === 1) return undefined;
  const rivals = claimants
    .slice(0, NAMED_RIVALS + 1)
    .filter((other) => other !== change)
    .map(({ item }) => `“${item.name}”`);
  return `${aFewOf(rivals, NAMED_RIVALS, claimants.length - 1).join(', ')} would get the same name`;
}
