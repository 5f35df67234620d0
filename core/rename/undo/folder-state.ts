import { Folder, keyOf, pathIn } from '../folder.js';
import type { Chain, RenameStep } from '../journal/chain.js';
import { hasIdentity } from '../journal/identity.js';
import type { Bounds } from '../journal/marks.js';

/** Finds out from the folder how far a chain has come, where the journal does not know. */

/** Whether a name in the folder is taken to be a step's item. */
type NameTest = (name: string, step: RenameStep) => boolean;

export class FolderState {
  /** As they are spelled: on a volume that ignores case, nothing else shows a change of case. */
  private readonly names: Set<string>;

  constructor(private readonly folder: string) {
    this.names = new Set(Array.from(new Folder(folder).names, spelling));
  }

  has(name: string): boolean {
    return this.names.has(spelling(name));
  }

  /**
   * The names settle most cases, as a chain has one free name, which moves along as it is done. A whole swap looks
   * the same before and after, and so does a step whose free name was taken since. There the identities help, and
   * failing them the `likely` number, if the items are where it says.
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

/** A step whose item is under just one of its two names is done or not done, and so are all before or after it. */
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
