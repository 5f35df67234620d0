import { unlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { USUALLY_IGNORES_CASE } from '../../files/tree/names.js';
import type { Yielding } from '../../runtime/yielding.js';
import { keyOf, pathIn } from '../folder.js';
import {
  chainsByFolder,
  isCycle,
  itemsMoved,
  oldNameAt,
  type Chain,
  type RenameStep,
} from '../journal/chain.js';
import type { JournalFile } from '../journal/history.js';
import { areLinked, hasIdentity } from '../journal/identity.js';
import { Journal, JournalError, type MoveListener } from '../journal/journal.js';
import { boundsOf, likelyDone, MARK } from '../journal/marks.js';
import { FolderState } from './folder-state.js';
import { doubtProblem, folderProblem, isMissing, stepProblem, waitingFolder } from './problems.js';

/**
 * Undo goes through the steps backwards, and by name: whatever has a step's new name gets the old one. A step that
 * cannot be undone stays in the journal, and so does every step that depends on it.
 */

export interface Undone {
  /** How many items have their old names again. */
  restored: number;
  /** What blocks the other items. If this is empty, the journal has been removed. */
  problems: string[];
}

export function* undoRename(file: JournalFile, onMove?: MoveListener): Yielding<Undone> {
  const journal = Journal.resume(file, onMove);
  try {
    return yield* undoSteps(journal);
  } finally {
    journal.close();
  }
}

/** Undoes every step that is done in an open journal. */
export function* undoSteps(journal: Journal): Yielding<Undone> {
  const undo = new Undo(journal);
  for (const [folder, chains] of [...chainsByFolder(journal.chains)].reverse())
    yield* undo.undoFolder(folder, chains);
  return { restored: undo.restored, problems: undo.problems };
}

class Undo {
  restored = 0;
  readonly problems: string[] = [];
  /** The marks as they were at the start. That is enough, because each chain is visited only once. */
  private readonly marks: string;
  /** The old paths of the items that could not be renamed back. */
  private readonly unrestored = new Set<string>();

  constructor(private readonly journal: Journal) {
    this.marks = journal.marks;
  }

  *undoFolder(folder: string, all: Chain[]): Yielding<void> {
    const chains = all.filter((chain) => boundsOf(this.marks, chain).most > 0).reverse();
    if (chains.length === 0) return;
    const problem = this.isUnrestored(folder) ? waitingFolder(folder) : folderProblem(folder);
    if (problem) {
      this.problems.push(problem);
      for (const chain of chains) this.leave(chain, chain.steps.length);
      return;
    }
    let folderState: FolderState | undefined;
    for (const chain of chains) {
      const { least, most } = boundsOf(this.marks, chain);
      const done = least === most ? most : this.settle(chain, (folderState ??= new FolderState(folder)));
      if (done === undefined) this.leave(chain, chain.steps.length);
      else yield* this.undoChain(chain, done);
    }
  }

  /**
   * Whether this folder or one above it still lacks its old name. Its old path then leads nowhere, or to another
   * folder.
   */
  private isUnrestored(path: string): boolean {
    return (
      this.unrestored.has(keyOfPath(path)) || (path !== dirname(path) && this.isUnrestored(dirname(path)))
    );
  }

  /** Finds out from the folder how many steps of a chain are done, and sets the marks to match. */
  private settle(chain: Chain, folderState: FolderState): number | undefined {
    const bounds = boundsOf(this.marks, chain);
    const [from, to] = chain.steps[bounds.least] as RenameStep;
    const [oldPath, newPath] = [pathIn(chain.folder, from), pathIn(chain.folder, to)];
    const isOneStep = bounds.most === bounds.least + 1;
    // The fallback rename is a hard link and an unlink. A kill between the two leaves the file under both names.
    const hasBoth = isOneStep && folderState.has(from) && folderState.has(to);
    const isDoubled = hasBoth && areLinked(oldPath, newPath);
    if (isDoubled) unlinkSync(oldPath);

    const done = isDoubled
      ? bounds.most
      : folderState.stepsDone(chain, bounds, likelyDone(this.marks, chain));
    if (done === undefined) {
      this.problems.push(doubtProblem(chain, bounds, hasBoth));
      return undefined;
    }
    for (let index = bounds.least; index < bounds.most; index++)
      this.journal.mark(chain, index, index < done ? MARK.done : MARK.notDone);
    if (isOneStep) this.journal.notifyAgain(chain, bounds.least, done === bounds.most);
    return done;
  }

  private *undoChain(chain: Chain, doneBefore: number): Yielding<void> {
    let done = doneBefore;
    if (isWholeCycleBack(chain)) while (done > 0) this.journal.mark(chain, --done, MARK.notDone);
    while (done > 0 && this.undoStep(chain, done - 1, doneBefore)) {
      done--;
      yield;
    }
    // Half a cycle would leave an item under a temporary name. So if one step fails, redo the ones that were undone.
    if (done > 0 && isCycle(chain)) for (; done < doneBefore && this.redoStep(chain, done); done++) yield;
    this.restored += itemsMoved(chain, doneBefore) - itemsMoved(chain, done);
    this.leave(chain, done);
  }

  private undoStep(chain: Chain, index: number, doneBefore: number): boolean {
    try {
      this.journal.undoStep(chain, index);
      return true;
    } catch (error) {
      if (error instanceof JournalError) throw error;
      if (isBackAlready(chain, index, error)) {
        this.journal.mark(chain, index, MARK.notDone);
        return true;
      }
      const waiting = itemsMoved(chain, isCycle(chain) ? doneBefore : index + 1) - 1;
      this.problems.push(stepProblem(chain, index, waiting, error));
      return false;
    }
  }

  private redoStep(chain: Chain, index: number): boolean {
    try {
      this.journal.doStep(chain, index);
      return true;
    } catch (error) {
      if (error instanceof JournalError) throw error;
      return false;
    }
  }

  private leave({ folder, steps }: Chain, done: number): void {
    for (const [from] of steps.slice(0, done)) this.unrestored.add(keyOfPath(pathIn(folder, from)));
  }
}

function keyOfPath(path: string): string {
  return keyOf({ ignoresCase: USUALLY_IGNORES_CASE }, path);
}

/**
 * Whether the user has already renamed an item back. Only its identity tells that from another file with the old name.
 */
function isBackAlready({ folder, steps }: Chain, index: number, error: unknown): boolean {
  const [from, , identity] = steps[index] as RenameStep;
  return (isMissing(error) || steps.length > 1) && hasIdentity(pathIn(folder, from), identity);
}

/**
 * Whether the user has already reversed a whole swap. Undoing it again would swap the items without any error, so this
 * is checked first. A change of case (two steps) is exempt: its item is found under both names, and undoing it twice is
 * harmless.
 */
function isWholeCycleBack(chain: Chain): boolean {
  const { folder, steps } = chain;
  const isBack = ([, , identity]: RenameStep, index: number): boolean =>
    hasIdentity(pathIn(folder, oldNameAt(chain, index)), identity);
  return isCycle(chain) && steps.length > 2 && steps.every(isBack);
}
