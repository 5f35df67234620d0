import { sep } from 'node:path';
import { groupBy } from '../../runtime/group-by.js';
import type { Folder } from '../folder.js';
import { addChain, type Chain, type RenameStep } from '../journal/chain.js';
import type { NameChange } from '../planning/plan.js';

/**
 * The steps that make changes without overwriting anything, if those have no problems. What is inside a folder goes
 * before the folder, so each step finds its folder under the old path.
 */
export function orderChanges(changes: NameChange[], spareName: () => string): Chain[] {
  const depth = ({ path }: Folder): number => path.split(sep).filter(Boolean).length;
  const folders = [...groupBy(changes, ({ item }) => item.folder)].sort(([a], [b]) => depth(b) - depth(a));
  const chains: Chain[] = [];
  for (const [folder, group] of folders)
    for (const steps of chainsWithin(folder, group, spareName)) addChain(chains, folder.path, steps);
  return chains;
}

/** A chain starts at a name that is free. A cycle, of which a change of case is the shortest, goes by a spare name. */
function chainsWithin(folder: Folder, changes: NameChange[], spareName: () => string): RenameStep[][] {
  /** The steps that wait for another item to free their new name, by that item's name. */
  const waiting = new Map<string, RenameStep>();
  const chains: RenameStep[][] = [];
  for (const { item, to } of changes) {
    const holder = folder.find(to);
    if (holder === undefined) chains.push([[item.name, to]]);
    else waiting.set(holder, [item.name, to]);
  }

  const extend = (steps: RenameStep[]): void => {
    // The loop also comes to the steps that it adds.
    for (const [freed] of steps) {
      const next = waiting.get(freed);
      waiting.delete(freed);
      if (next) steps.push(next);
    }
  };
  if (waiting.size > 0) chains.forEach(extend);
  for (const [holder, [from, to]] of waiting) {
    const spare = spareName();
    const cycle: RenameStep[] = [[from, spare]];
    waiting.delete(holder);
    extend(cycle);
    chains.push([...cycle, [spare, to]]);
  }
  return chains;
}
