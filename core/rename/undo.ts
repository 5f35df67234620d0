import { join, sep } from 'node:path';
import type { Steps } from '../../protocol/steps.js';
import { plainMessage } from '../files/system-errors.js';
import { identityAt } from './identity.js';
import type { FolderSteps, Journal, Step } from './journal.js';
import { moveWithoutOverwriting } from './move.js';

/**
 * Undo does not need to know how far a rename got. It goes through the steps backwards, and takes one back if the
 * item that it moves is found under the step's new name. So an undo that is cut short can be run again, too.
 */

export interface Undone {
  /** How many items have their old names again. */
  restored: number;
  /** What could not be taken back, and why. */
  problems: string[];
  /** The journal has been kept, so that the next undo tries the rest again. */
  canRetry: boolean;
}

class FolderUndo {
  restored = 0;
  readonly problems: string[] = [];
  /** The steps that could not be taken back, last first. */
  readonly left: Step[] = [];
  /** Items that were saved anew since the rename, and so have another identity now. */
  private readonly successors = new Map<string, string>();
  private readonly known: Set<string>;
  /** Each item's first step, which starts from its old name. */
  private readonly firstSteps = new Set<Step>();
  private readonly blocked = new Set<string>();

  constructor(
    private readonly path: string,
    private readonly steps: Step[],
    private readonly wasFinished: boolean,
  ) {
    this.known = new Set(steps.map(([, , identity]) => identity));
    const spareNames = new Set(steps.map(([, to]) => to).filter((to) => /^\.xypcre-.*\.tmp$/.test(to)));
    for (const step of steps) if (!spareNames.has(step[0])) this.firstSteps.add(step);
  }

  *run(): Steps<void> {
    for (const step of this.steps.toReversed()) {
      this.takeBack(step);
      yield;
    }
  }

  private takeBack(step: Step): void {
    const [from, to, recorded] = step;
    const [oldPath, newPath] = [join(this.path, from), join(this.path, to)];
    const identity = this.identify(recorded, newPath, oldPath);
    const isMoved = identityAt(newPath) === identity && identityAt(oldPath) !== identity;
    if (this.blocked.has(to)) return void this.left.push([from, to, identity]);
    if (!isMoved) {
      if (this.firstSteps.has(step) && identityAt(oldPath) !== identity)
        this.problems.push(`${newPath} is no longer there`);
      return;
    }
    try {
      moveWithoutOverwriting(newPath, oldPath);
      if (this.firstSteps.has(step)) this.restored++;
    } catch (error) {
      this.problems.push(`${newPath} cannot be renamed back to ${from}: ${plainMessage(error)}`);
      this.left.push([from, to, identity]);
      if (!this.firstSteps.has(step)) this.blocked.add(from);
    }
  }

  /** Editors save a file as a new one. After a finished rename, a stranger under the new name is taken for the item. */
  private identify(recorded: string, newPath: string, oldPath: string): string {
    const present = this.wasFinished && !this.successors.has(recorded) ? identityAt(newPath) : undefined;
    if (present !== undefined && !this.known.has(present) && identityAt(oldPath) !== recorded)
      this.successors.set(recorded, present);
    return this.successors.get(recorded) ?? recorded;
  }
}

export function* undoJournal(journal: Journal): Steps<Undone> {
  const { state } = journal;
  const folders = journal.read();
  if (state === 'finished') journal.enter('started');

  const undone = { restored: 0, problems: [] as string[] };
  const left: FolderSteps = [];
  /** The old paths of items that still have their new names. */
  const astray: string[] = [];
  for (const { path, steps } of folders.toReversed()) {
    if (astray.some((old) => (path + sep).startsWith(old + sep))) {
      left.unshift({ path, steps });
      undone.problems.push(`what is inside ${path} has to wait until that folder has its name back`);
      continue;
    }
    const undo = new FolderUndo(path, steps, state === 'finished');
    yield* undo.run();
    undone.restored += undo.restored;
    undone.problems = undone.problems.concat(undo.problems);
    if (undo.left.length > 0) left.unshift({ path, steps: undo.left.toReversed() });
    for (const [from] of undo.left) astray.push(join(path, from));
  }

  // A journal that helps nothing a second time is dropped, or it would bar the way to the ones before it.
  const canRetry = left.length > 0 && (state !== 'stuck' || undone.restored > 0);
  if (canRetry) {
    journal.write(left);
    journal.enter('stuck');
  } else {
    journal.remove();
  }
  return { ...undone, canRetry };
}
