import { Folder, keyOf, pathIn } from '../folder.js';
import type { Chain, RenameStep } from '../journal/chain.js';
import { hasIdentity } from '../journal/identity.js';
import type { Bounds } from '../journal/marks.js';

/** Works out from a folder's content how many steps of a chain are done, when the journal's marks do not say. */

/** Whether the entry with this name is taken to be the item that the step renames. */
type NameTest = (name: string, step: RenameStep) => boolean;

export class FolderState {
  /**
   * The names in their exact spelling. On a volume that ignores case, only that shows whether a change of case was
   * made.
   */
  private readonly names: Set<string>;

  constructor(private readonly folder: string) {
    this.names = new Set(Array.from(new Folder(folder).names, spelling));
  }

  has(name: string): boolean {
    return this.names.has(spelling(name));
  }

  /**
   * How many of a chain's steps are done, or `undefined` if that cannot be told.
   *
   * The names settle most cases, because a chain has one free name, which moves along with each step. But a completed
   * swap has the same names as before, and so does a step whose old name has been taken since. Then the identities are
   * tried, and after them the `likely` number, if the names agree with it.
   */
  stepsDone(chain: Chain, bounds: Bounds, likely: number | undefined): number | undefined {
    const byName: NameTest = (name) => this.has(name);
    const byIdentity: NameTest = (name, [, , identity]) =>
      this.has(name) && hasIdentity(pathIn(this.folder, name), identity);
    return narrow(chain, bounds, byName) ?? narrow(chain, bounds, byIdentity) ?? this.confirm(chain, likely);
  }

  private confirm({ steps }: Chain, done: number | undefined): number | undefined {
    if (done === undefined) return undefined;
    const expected = new Set(steps.map(([from]) => from).filter((from) => from !== steps[0]?.[1]));
    for (const [from, to] of steps.slice(0, done)) {
      expected.delete(from);
      expected.add(to);
    }
    return [...expected].every((name) => this.has(name)) ? done : undefined;
  }
}

function spelling(name: string): string {
  return keyOf({ ignoresCase: false }, name);
}

/**
 * Narrows the bounds. If a step's item has only its new name, that step and all earlier ones are done. If it has only
 * its old name, that step and all later ones are not.
 */
function narrow({ steps }: Chain, bounds: Bounds, isItem: NameTest): number | undefined {
  let { least, most } = bounds;
  for (let index = bounds.least; index < bounds.most; index++) {
    const step = steps[index] as RenameStep;
    const [atOld, atNew] = [isItem(step[0], step), isItem(step[1], step)];
    if (atNew && !atOld) least = index + 1;
    if (atOld && !atNew) most = Math.min(most, index);
  }
  return least === most ? least : undefined;
}
