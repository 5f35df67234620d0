import { sep } from 'node:path';
import { groupBy } from '../../runtime/group-by.js';
import type { Folder } from '../folder.js';
import { addChain, type Chain, type RenameStep } from '../journal/chain.js';
import type { NameChange } from '../planning/plan.js';

/**
 * Orders checked renames so that none overwrites anything. A folder's content is renamed before the folder itself, so
 * every step finds its folder under the old path.
 */
export function orderChanges(changes: NameChange[], spareName: () => string): Chain[] {
  const depth = ({ path }: Folder): number => path.split(sep).filter(Boolean).length;
  const folders = [...groupBy(changes, ({ item }) => item.folder)].sort(([a], [b]) => depth(b) - depth(a));
  const chains: Chain[] = [];
  for (const [folder, group] of folders)
    for (const steps of chainsWithin(folder, group, spareName)) addChain(chains, folder.path, steps);
  return chains;
}

/**
 * Orders one folder's renames. A chain starts with a rename to a free name. A cycle, such as a swap or a change of
 * case, goes through a temporary name.
 */
function chainsWithin(folder: Folder, changes: NameChange[], spareName: () => string): RenameStep[][] {
  /** The steps whose new name is still taken, keyed by the name of the item that has it. */
  const waiting = new Map<string, RenameStep>();
  const chains: RenameStep[][] = [];
  for (const { item, to } of changes) {
    const holder = folder.find(to);
    if (holder === undefined) chains.push([[item.name, to]]);
    else waiting.set(holder, [item.name, to]);
  }

  const extend = (steps: RenameStep[]): void => {
    // This loop also visits the steps that it appends.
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
