import { toReportedError } from '../../../core/log/log.js';
import { applyChanges } from '../../../core/rename/apply/apply.js';
import { historyVersion } from '../../../core/rename/journal/history.js';
import { withRenameLock } from '../../../core/rename/journal/lock.js';
import type { NameChange } from '../../../core/rename/planning/plan.js';
import { forgetRename } from '../../../core/rename/undo/forget.js';
import { undoRename } from '../../../core/rename/undo/undo.js';
import { runYielding } from '../../../core/runtime/yielding.js';
import { abbreviateList } from '../../../core/text/abbreviate-list.js';
import type { RenameOutcome } from '../../../protocol/bridge.js';
import { XypcreError } from '../../../protocol/errors.js';
import type { GivenPaths } from './given-paths.js';
import type { RenameListing } from './listing.js';
import { NewestRename } from './newest-rename.js';

const SHOWN_PROBLEMS = 5;
/** How long to wait for a rename or undo by the command to finish. */
const LOCK_WAIT_MS = 2000;

/**
 * The Rename view's Apply, Undo and Forget. Failures are stored as outcomes, not thrown, because the window may be
 * closed by then.
 */
export class RenameActions {
  readonly newest: NewestRename;
  isWorking = false;
  private last: { outcome: RenameOutcome; history: string } | undefined;

  constructor(
    private readonly home: string,
    private readonly given: () => GivenPaths,
    private readonly onEnd: () => void,
  ) {
    this.newest = new NewestRename(home);
  }

  /** The outcome of the last action. A success is no longer shown once the command has changed the history. */
  get outcome(): RenameOutcome | undefined {
    const { outcome, history } = this.last ?? {};
    return outcome?.kind === 'failed' || history === historyVersion(this.home) ? outcome : undefined;
  }

  dropOutcome(): void {
    this.last = undefined;
  }

  apply(changes: NameChange[], listing: RenameListing | undefined): Promise<RenameOutcome | undefined> {
    return this.run(async () => {
      if (changes.length === 0) throw new XypcreError('refused', 'The preview is out of date.');
      if (changes.some(({ problem }) => problem))
        throw new XypcreError('refused', 'Some names have problems.');
      if (listing?.isStale)
        throw new XypcreError('refused', 'The command has renamed files since this preview.');
      this.newest.ownId = await runYielding(applyChanges(this.home, changes, this.given().follow));
      return { kind: 'applied', count: changes.length };
    });
  }

  async undo(id: string): Promise<void> {
    await this.run(async () => {
      const { restored, problems } = await runYielding(
        undoRename(this.newest.confirm(id), this.given().follow),
      );
      return { kind: 'undone', restored, problems: abbreviateList(problems, SHOWN_PROBLEMS) };
    });
  }

  async forget(id: string): Promise<void> {
    await this.run(() => ({ kind: 'forgotten', spares: forgetRename(this.newest.confirm(id)) }));
  }

  /** Runs an action under the rename lock. Does nothing while another action is running. */
  private async run(work: () => RenameOutcome | Promise<RenameOutcome>): Promise<RenameOutcome | undefined> {
    if (this.isWorking) return undefined;
    this.isWorking = true;
    this.dropOutcome();
    const outcome = await withRenameLock(this.home, giveUpInTime, async () => {
      await runYielding(this.given().catchUp());
      return work();
    }).catch((error: unknown): RenameOutcome => ({ kind: 'failed', error: toReportedError(error).toRpc() }));
    this.isWorking = false;
    this.last = { outcome, history: historyVersion(this.home) };
    this.onEnd();
    return outcome;
  }
}

function giveUpInTime(waitedMs: number): void {
  if (waitedMs >= LOCK_WAIT_MS) throw new XypcreError('busy', 'Another rename or undo is under way.');
}
