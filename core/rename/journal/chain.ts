import { groupBy } from '../../runtime/group-by.js';

/** One rename within a folder. The item's identity (see identity.ts) is included if it was recorded. */
export type RenameStep = [from: string, to: string, identity?: string];

/**
 * Steps that depend on each other: each takes the name that the previous one freed. They are done in order and undone
 * in reverse, so one number says how far a chain has got. Most chains have a single step.
 */
export interface Chain {
  /** The folder's path before the rename. */
  folder: string;
  steps: RenameStep[];
  /** The number of steps in all earlier chains, which is the index of this chain's first mark. */
  offset: number;
}

/** In a cycle, the first step moves an item to a temporary name, and the last moves it on to its new name. */
export function isCycle({ steps }: Chain): boolean {
  return steps.length > 1 && steps[0]?.[1] === steps.at(-1)?.[0];
}

/** How many items have left their old names after `done` steps. */
export function itemsMoved(chain: Chain, done: number): number {
  return isCycle(chain) ? Math.min(done, chain.steps.length - 1) : done;
}

/** What the item that a step moves was called before the rename. */
export function oldNameAt(chain: Chain, index: number): string {
  const isFromSpare = index === chain.steps.length - 1 && isCycle(chain);
  return (chain.steps[isFromSpare ? 0 : index] as RenameStep)[0];
}

/** What the item that a step moves is called after the rename. */
export function newNameAt(chain: Chain, index: number): string {
  const isToSpare = index === 0 && isCycle(chain);
  return (chain.steps.at(isToSpare ? -1 : index) as RenameStep)[1];
}

export function addChain(chains: Chain[], folder: string, steps: RenameStep[]): void {
  chains.push({ folder, steps, offset: stepCount(chains) });
}

export function stepCount(chains: Chain[]): number {
  const last = chains.at(-1);
  return last ? last.offset + last.steps.length : 0;
}

export function chainsByFolder(chains: Chain[]): Map<string, Chain[]> {
  return groupBy(chains, ({ folder }) => folder);
}
