import { isDeepStrictEqual } from 'node:util';
import { pruneMoveLogs } from '../../../core/rename/journal/move-log.js';
import { runWithoutYielding, runYielding } from '../../../core/runtime/yielding.js';
import type { RenamePreview, RenameRequest, RenameState } from '../../../protocol/bridge.js';
import { XypcreError } from '../../../protocol/errors.js';
import { unwrap } from '../../../protocol/values.js';
import { Caller } from '../../jobs/job.js';
import type { CallMethod } from '../../server/rpc.js';
import { RenameActions } from './actions.js';
import { GivenPaths } from './given-paths.js';
import { RenameListing } from './listing.js';
import { Preview, type PreviewWork } from './preview.js';

/**
 * The state of the Rename view. Its files and plans live in the main process, and the page refers to them only by
 * number. So a page can rename only what the user has dropped, chosen or sent.
 */
export class RenameSession {
  readonly caller = new Caller('rename');
  readonly actions: RenameActions;
  private given: GivenPaths;
  /** Incremented whenever the list of items may have changed. */
  private revision = 0;
  /** Counts the user's edits, so that `apply` can tell whether there were any while it ran. */
  private edits = 0;
  private listing: RenameListing | undefined;
  /** The latest preview. It is still shown after it has been applied. */
  shown: Preview | undefined;
  /** The user's pattern and options, kept for when the window is opened again. */
  kept: Partial<RenameRequest> = {};
  /** The preview that may be applied. */
  private plan: Preview | undefined;
  /** `given.moves` at the end of Apply. Cleared when the user edits anything. */
  private appliedAt: number | undefined;
  private lastPreview = 0;

  constructor(
    private readonly home: string,
    private readonly onChange: () => void,
  ) {
    pruneMoveLogs(home);
    this.actions = new RenameActions(
      home,
      () => this.given,
      () => this.readAgain(),
    );
    this.given = new GivenPaths(home);
  }

  state(): RenameState {
    if (!this.actions.isWorking && this.listing?.hasChanged) this.readAgain();
    const { revision, given, actions } = this;
    return {
      revision,
      isEmpty: given.isEmpty,
      setAside: given.setAsideCount,
      outcome: actions.outcome,
      last: actions.newest.describe(),
    };
  }

  /**
   * Adds paths to the list. If the list has just been renamed, they start a new one. So they do with `startsNewList`,
   * which sets the old list aside.
   */
  add(paths: readonly string[], { startsNewList = false } = {}): void {
    runWithoutYielding(this.given.catchUp());
    if (this.isFinished && !this.actions.isWorking) this.clear();
    if (startsNewList) this.given.setAside();
    this.given.add(paths);
    this.goOn();
  }

  restore(): void {
    this.given.restore();
    this.goOn();
  }

  clear(): void {
    this.given.close();
    this.given = new GivenPaths(this.home);
    this.goOn();
  }

  keep(change: Partial<RenameRequest>): void {
    const kept = { ...this.kept, ...change };
    if (isDeepStrictEqual(kept, this.kept)) return;
    this.kept = kept;
    this.noteEdit();
  }

  /** Dismisses the result of an Apply, and reads the folders again. */
  goOn(): void {
    this.noteEdit();
    this.readAgain();
  }

  close(): void {
    this.given.close();
  }

  /** Makes a preview. A newer call aborts the work on an earlier one. */
  async preview(request: RenameRequest, callService: CallMethod): Promise<RenamePreview> {
    // During an Apply the folders are half renamed, so keep showing the preview that is being applied.
    if (this.actions.isWorking && this.shown) return this.shown.summary('working');
    const { caller, home, revision } = this;
    caller.leave();
    this.plan = undefined;
    const number = ++this.lastPreview;
    const checkWanted = (): void => {
      if (revision !== this.revision || number !== this.lastPreview)
        throw new XypcreError('killed', 'the list has changed');
    };
    const run: PreviewWork['run'] = (steps) => runYielding(steps, { beforeResume: checkWanted });
    const recursive = request.options.recursive === true;
    // Reload after Apply too: that is how renames by the command are noticed.
    if (this.listing?.recursive !== recursive) {
      const listing = await run(RenameListing.read(home, this.given, recursive));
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

  /** Applies the preview with this number, if it is the latest and has not been applied yet. */
  async apply(number: number): Promise<void> {
    const changes = this.plan?.number === number ? this.plan.changes : [];
    const { actions, edits } = this;
    this.plan = undefined;
    const isDone = (await actions.apply(changes, this.listing))?.kind === 'applied';
    if (isDone && edits === this.edits) this.appliedAt = this.given.moves;
  }

  /**
   * Whether the list shows the result of an Apply. It does so until an item is renamed again, because a new preview
   * would be confusing if the pattern also matches the new names.
   */
  private get isFinished(): boolean {
    return this.appliedAt === this.given.moves;
  }

  private readAgain(): void {
    this.listing?.drop();
    this.listing = this.plan = undefined;
    this.revision++;
    this.onChange();
  }

  private noteEdit(): void {
    this.edits++;
    this.appliedAt = undefined;
    if (!this.actions.outcome) return;
    this.actions.dropOutcome();
    this.onChange();
  }
}
