import { hasStrays } from '../../encodings/stray-bytes.js';
import { groupBy } from '../../runtime/group-by.js';
import { ITEMS_PER_YIELD, type Yielding } from '../../runtime/yielding.js';
import { abbreviateList } from '../../text/abbreviate-list.js';
import { keyOf, type Folder } from '../folder.js';
import type { RenameItem } from './items.js';
import { nameProblem } from './names.js';
import { ProtectedPaths } from './protected-paths.js';

/** Checks a rename for problems before anything is changed. It works on snapshots of the folders. */

const NAMED_COLLISIONS = 2;

export interface NameChange {
  item: RenameItem;
  to: string;
  /** Why this change cannot be made. One problem stops the whole rename. */
  problem?: string;
  /** Something that looks unintended. A warning does not stop the rename. */
  warning?: string;
}

/** Sets `problem` on each change that cannot be made. `home` is the state folder. */
export function* markProblems(home: string, changes: NameChange[]): Yielding<void> {
  const journals = new ProtectedPaths(home);
  for (const [folder, group] of groupBy(changes, ({ item }) => item.folder))
    yield* markIn(folder, group, journals);
}

function* markIn(folder: Folder, changes: NameChange[], journals: ProtectedPaths): Yielding<void> {
  const folderProblem = hasStrays(folder.path) ? "its folder's name is not valid UTF-8" : undefined;
  const isNeeded = journals.protectedIn(folder);
  let leaving: Set<string> | undefined;
  const takenBy = (holder: string | undefined): string | undefined =>
    holder === undefined || (leaving ??= new Set(changes.map(({ item }) => item.name))).has(holder)
      ? undefined
      : `“${holder}” exists already`;

  // Usually all new names differ, and then the slower grouping can be skipped.
  const keyOfNew = ({ to }: NameChange): string => keyOf(folder, to);
  const claims =
    new Set(changes.map(keyOfNew)).size < changes.length ? groupBy(changes, keyOfNew) : undefined;

  let checked = 0;
  for (const change of changes) {
    if (++checked % ITEMS_PER_YIELD === 0) yield;
    change.problem ??=
      folderProblem ??
      (isNeeded(change.item.name) ? 'xypcre keeps its journals for undo there' : undefined) ??
      nameProblem(change.item.name, change.to, process.platform) ??
      takenBy(folder.find(change.to)) ??
      collisionProblem(change, claims?.get(keyOfNew(change)));
  }
}

function collisionProblem(change: NameChange, claimants: NameChange[] | undefined): string | undefined {
  if (!claimants || claimants.length === 1) return undefined;
  const others = claimants
    .slice(0, NAMED_COLLISIONS + 1)
    .filter((other) => other !== change)
    .map(({ item }) => `“${item.name}”`);
  return `${abbreviateList(others, NAMED_COLLISIONS, claimants.length - 1).join(', ')} would get the same name`;
}
