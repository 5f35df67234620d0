import { statSync } from 'node:fs';
import { systemPath } from '../../core/rename/folder.js';
import { historyVersion, listJournals } from '../../core/rename/history.js';
import type { PathNode } from '../../core/rename/path-tree.js';
import { mapInSteps, type Steps } from '../../core/steps.js';

/**
 * Notices that the command has renamed or undone something in the folders of the Rename list: the history of renames
 * has changed, and so has one of them. A name in the list may then stand for another item.
 */
export class FolderWatch {
  private readonly stamps = new Map<PathNode, string>();
  private history: string;
  private hasNoticed = false;

  constructor(private readonly home: string) {
    this.history = historyVersion(home);
  }

  add(folder: PathNode): void {
    if (!this.stamps.has(folder)) this.stamp(folder);
  }

  isDisturbed(): boolean {
    if (this.hasNoticed) return true;
    const history = historyVersion(this.home);
    if (history === this.history) return false;
    this.hasNoticed = [...this.stamps].some(([folder, stamp]) => stamp !== stampOf(folder));
    this.history = history;
    return this.hasNoticed;
  }

  /** Takes folders as they are now, with what other programs have done. While the command works, that cannot be told. */
  *accept(folders: PathNode[]): Steps<void> {
    const isCalm = !this.isDisturbed() && listJournals(this.home)[0]?.state !== 'started';
    yield* mapInSteps(folders, (folder) => (isCalm ? this.stamp(folder) : this.add(folder)));
  }

  /** What the view does by itself is no disturbance. To be called with the lock held. */
  async excusing<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    // Afterwards it could not be told what the command did before.
    this.hasNoticed = this.isDisturbed();
    try {
      return await work();
    } finally {
      this.history = historyVersion(this.home);
      for (const folder of this.stamps.keys()) this.stamp(folder);
    }
  }

  private stamp(folder: PathNode): void {
    this.stamps.set(folder, stampOf(folder));
  }
}

/** The number tells a folder from one that has taken its name. */
function stampOf({ path }: PathNode): string {
  try {
    const { ino, mtimeNs } = statSync(systemPath(path), { bigint: true });
    return `${ino} ${mtimeNs}`;
  } catch {
    return '';
  }
}
