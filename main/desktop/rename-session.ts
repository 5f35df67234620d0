import { isDeepStrictEqual } from 'node:util';
import { aFewOf } from '../../core/few.js';
import { applyChanges } from '../../core/rename/apply.js';
import { forgetRename } from '../../core/rename/forget.js';
import { withRenameLock } from '../../core/rename/lock.js';
import { pruneMoveLogs } from '../../core/rename/move-log.js';
import { undoRename, type Undone } from '../../core/rename/undo.js';
import { runAtOnce, runInTurns } from '../../core/steps.js';
import type { RenamePreview, RenameRequest, RenameState } from '../../protocol/bridge.js';
import { XypcreError } from '../../protocol/errors.js';
import { unwrap } from '../../protocol/values.js';
import { Caller } from '../jobs/job.js';
import type { Call } from '../server/rpc.js';
import { GivenPaths } from './given-paths.js';
import { NewestRename } from './newest-rename.js';
import { Listing } from './rename-listing.js';
import { Preview, type PreviewWork } from './rename-preview.js';

const SHOWN_PROBLEMS = 5;
/** How long a rename or an undo waits for one of the command's. */
const PATIENCE_MS = 2000;

/**
 * The Rename view's files and plan. They live here and not in the page, which names rows and plans only by number.
 * So a page can rename nothing but what the user has dropped, chosen or sent.
 */
export class RenameSession {
  readonly caller = new Caller('rename');
  private readonly newest: NewestRename;
  private given: GivenPaths;
  /** Grows whenever the list of items may have changed. */
  private revision = 0;
  private additions = 0;
  private listing: Listing | undefined;
  /** The last one that was made. It is still shown after it has been applied. */
  shown: Preview | undefined;
  /** What the user has set, for a window that is closed and opened again. */
  kept: Partial<RenameRequest> = {};
  /** The preview that may be applied. */
  private plan: Preview | undefined;
  /** The list's count of moves at the end of Apply. It is dropped once the user goes on. */
  private appliedAt: number | undefined;
  private lastPreview = 0;
  private isWorking = false;

  constructor(
    private readonly home: string,
    private readonly onChange: () => void,
  ) {
    pruneMoveLogs(home);
    this.newest = new NewestRename(home);
    this.given = new GivenPaths(home);
  }

  state(): RenameState {
    if (!this.isWorking && this.listing?.hasChanged) this.readAgain();
    const { revision, additions } = this;
    return { revision, additions, isEmpty: this.given.isEmpty, last: this.newest.describe() };
  }

  /** The paths join the list, unless its rename is over. */
  add(paths: readonly string[]): void {
    runAtOnce(this.given.catchUp());
    if (this.isFinished && !this.isWorking) this.clear();
    this.given.add(paths);
    this.noteAddition();
  }

  clear(): void {
    this.given.close();
    this.given = new GivenPaths(this.home);
    this.noteAddition();
  }

  keep(change: Partial<RenameRequest>): void {
    const kept = { ...this.kept, ...change };
    if (isDeepStrictEqual(kept, this.kept)) return;
    this.kept = kept;
    this.appliedAt = undefined;
  }

  /** Leaves the finished state, and reads the folders again. */
  goOn(): void {
    this.appliedAt = undefined;
    this.readAgain();
  }

  close(): void {
    this.given.close();
  }

  /** A newer preview ends the work on the one before. */
  async preview(request: RenameRequest, callService: Call): Promise<RenamePreview> {
    // Half the names may have changed, and the finished state will need this one.
    if (this.isWorking && this.shown) return this.shown.summary('working');
    const { caller, home, revision } = this;
    caller.leave();
    this.plan = undefined;
    const number = ++this.lastPreview;
    const checkWanted = (): void => {
      if (revision !== this.revision || number !== this.lastPreview)
        throw new XypcreError('killed', 'the list has changed');
    };
    const run: PreviewWork['run'] = (steps) => runInTurns(steps, { beforeStep: checkWanted });
    const recursive = request.options.recursive === true;
    if (this.listing?.recursive !== recursive) {
      const listing = await run(Listing.read(home, this.given, recursive));
      this.listing?.drop();
      this.listing = listing;
    }
    if (this.isFinished && this.shown) return this.shown.summary('applied');
    const preview = new Preview(number, this.listing);
    await preview.make(request, {
      home,
      run,
      replace: async (draft, string) =>
        unwrap(
          await callService('pcrereplace', { ...draft, string }, { caller, requestId: null }),
        ) as string[],
    });
    checkWanted();
    this.shown = this.plan = preview;
    return preview.summary('planned');
  }

  /** Makes the changes of the last preview, once. */
  async apply(number: number): Promise<void> {
    const changes = this.plan?.number === number ? this.plan.changes : [];
    if (changes.length === 0) throw new XypcreError('refused', 'The preview is out of date.');
    if (changes.some(({ problem }) => problem)) throw new XypcreError('refused', 'Some names have problems.');
    const { listing, kept, additions } = this;
    this.plan = undefined;
    this.newest.ownId = await this.exclusively(() => {
      if (listing?.isOvertaken)
        throw new XypcreError('refused', 'The command has renamed files since this preview.');
      return runInTurns(applyChanges(this.home, changes, this.given.follow));
    });
    if (kept === this.kept && additions === this.additions) this.appliedAt = this.given.moves;
  }

  async undo(id: string): Promise<Undone> {
    const { restored, problems } = await this.exclusively(() =>
      runInTurns(undoRename(this.newest.confirm(id), this.given.follow)),
    );
    return { restored, problems: aFewOf(problems, SHOWN_PROBLEMS) };
  }

  forget(id: string): Promise<string[]> {
    return this.exclusively(() => forgetRename(this.newest.confirm(id)));
  }

  /** The pattern may match the new names too, so the list shows what was done for as long as that is true. */
  private get isFinished(): boolean {
    return this.appliedAt === this.given.moves;
  }

  private readAgain(): void {
    this.listing?.drop();
    this.listing = this.plan = undefined;
    this.revision++;
    this.onChange();
  }

  private noteAddition(): void {
    this.additions++;
    this.goOn();
  }

  private async exclusively<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const busy = new XypcreError('busy', 'Another rename or undo is under way.');
    if (this.isWorking) throw busy;
    const onWait = (waitedMs: number): void => {
      if (waitedMs >= PATIENCE_MS) throw busy;
    };
    try {
      this.isWorking = true;
      return await withRenameLock(this.home, onWait, async () => {
        await runInTurns(this.given.catchUp());
        return work();
      });
    } finally {
      this.isWorking = false;
      this.readAgain();
    }
  }
}
