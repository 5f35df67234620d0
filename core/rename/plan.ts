import { sep } from 'node:path';
import { hasStrays } from '../files/stray-bytes.js';
import { keyOf, type Folder } from './folder.js';
import type { Item } from './items.js';
import { nameProblem } from './names.js';

/** Planning touches no file: it works on folders as they were read. */

export interface Change {
  item: Item;
  to: string;
  problem?: string;
}

/** One rename within a folder. `item` says what is being moved, whatever it is called at that moment. */
export interface Move {
  item: Item;
  from: string;
  to: string;
}

function byFolder(changes: Change[]): Map<Folder, Change[]> {
  const groups = new Map<Folder, Change[]>();
  for (const change of changes) {
    const group = groups.get(change.item.folder) ?? [];
    if (group.push(change) === 1) groups.set(change.item.folder, group);
  }
  return groups;
}

/** The items whose names would change, each with its problem if it has one. */
export function planChanges(items: Item[], names: string[], platform: string = process.platform): Change[] {
  const changes = items
    .map((item, index): Change => ({ item, to: names[index] ?? item.name }))
    .filter(({ item, to }) => to !== item.name);
  for (const [folder, group] of byFolder(changes)) markProblems(folder, group, platform);
  return changes;
}

function markProblems(folder: Folder, changes: Change[], platform: string): void {
  const leaving = new Set(changes.map(({ item }) => item.name));
  const staying = new Map<string, string>();
  for (const name of folder.entries.keys()) if (!leaving.has(name)) staying.set(keyOf(folder, name), name);
  const claims = new Map<string, Change[]>();
  for (const change of changes) {
    const key = keyOf(folder, change.to);
    // Two are enough to name another one to each.
    claims.set(key, [...(claims.get(key) ?? []), change].slice(0, 2));
  }

  for (const change of changes) {
    const key = keyOf(folder, change.to);
    const holder = staying.get(key);
    const rival = claims.get(key)?.find((other) => other !== change);
    change.problem =
      (hasStrays(folder.path) ? "its folder's name is not valid UTF-8" : undefined) ??
      nameProblem(change.item.name, change.to, platform) ??
      (holder === undefined ? undefined : `“${holder}” exists already`) ??
      (rival && `“${rival.item.name}” would get the same name`);
  }
}

/**
 * An order in which changes that have no problems can be made without overwriting anything. What is inside a
 * folder goes before the folder, so each move finds its folder under the old path.
 */
export function orderMoves(changes: Change[], spareName: () => string): Move[] {
  const depth = ({ path }: Folder): number => path.split(sep).filter(Boolean).length;
  return [...byFolder(changes)]
    .sort(([a], [b]) => depth(b) - depth(a))
    .flatMap(([folder, group]) => orderWithin(folder, group, spareName));
}

/** A chain is done from its free end. A cycle, of which a change of case is the shortest, goes by a spare name. */
function orderWithin(folder: Folder, changes: Change[], spareName: () => string): Move[] {
  const waiting = new Map(changes.map((change) => [keyOf(folder, change.item.name), change]));
  const moves: Move[] = [];
  for (const [firstKey, first] of waiting) {
    const chain: Change[] = [];
    let key = firstKey;
    for (let next = waiting.get(key); next; next = waiting.get(key)) {
      waiting.delete(key);
      chain.push(next);
      key = keyOf(folder, next.to);
    }
    const spare = key === firstKey ? spareName() : undefined;
    if (spare) moves.push({ item: first.item, from: first.item.name, to: spare });
    for (const { item, to } of chain.reverse())
      moves.push({ item, from: item === first.item && spare ? spare : item.name, to });
  }
  return moves;
}
