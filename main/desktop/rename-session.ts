import { basename, dirname, join } from 'node:path';
import { aFewOf } from '../../core/few.js';
import { realPath } from '../../core/files/real-path.js';
import { applyChanges } from '../../core/rename/apply.js';
import { Fields } from '../../core/rename/fields.js';
import { pathIn } from '../../core/rename/folder.js';
import { forgetRename } from '../../core/rename/forget.js';
import { historyVersion } from '../../core/rename/history.js';
import { collectItems, type Collection } from '../../core/rename/items.js';
import type { MoveListener } from '../../core/rename/journal.js';
import { withRenameLock } from '../../core/rename/lock.js';
import { newNames, subjectOf } from '../../core/rename/names.js';
import { PathTree, type PathNode } from '../../core/rename/path-tree.js';
import { planChanges, type Change } from '../../core/rename/plan.js';
import { undoRename, type Undone } from '../../core/rename/undo.js';
import { runInTurns } from '../../core/steps.js';
import type { RenamePreview, RenameRequest, RenameRow, RenameState } from '../../protocol/bridge.js';
import { XypcreError } from '../../protocol/errors.js';
import { unwrap } from '../../protocol/values.js';
import { Caller } from '../jobs/job.js';
import type { Call } from '../server/rpc.js';
import { NewestRename } from './newest-rename.js';

/** Folders are read on the thread that serves, so there is a bound. The command has none. */
const MAX_ITEMS = 100_000;
const SHOWN_PROBLEMS = 5;
const NAMES_FOR_HINTS = 200;
/** How long a rename or an undo waits for one of the command's. */
const PATIENCE_MS = 2000;

interface Listing extends Collection {
  recursive: boolean;
  /** A rename or an undo by the command since then may have changed any name. */
  historyVersion: string;
  /** The id of each item's row. */
  ids: number[];
}

/**
 * The Rename view's files and plan. They live here and not in the page, which names rows and plans only by number.
 * So a page can rename nothing but what the user has dropped, chosen or sent.
 */
export class RenameSession {
  readonly caller = new Caller('rename');
  private readonly newest: NewestRename;
  private tree = new PathTree();
  private given = new Set<PathNode>();
  /** Grows whenever the list of items may have changed. */
  private revision = 0;
  private additions = 0;
  private listing: Listing | undefined;
  private plan: { number: number; changes: Change[] } | undefined;
  private lastPreview = 0;
  private isWorking = false;

  constructor(
    private readonly home: string,
    private readonly onChange: () => void,
  ) {
    this.newest = new NewestRename(home);
  }

  state(): RenameState {
    if (this.isOutdated() && !this.isWorking) this.readAgain();
    const { revision, additions } = this;
    return { revision, additions, isEmpty: this.given.size === 0, last: this.newest.describe() };
  }

  add(paths: readonly string[]): void {
    for (const path of paths) this.given.add(this.tree.nodeAt(withRealFolder(path)));
    this.additions++;
    this.readAgain();
  }

  setPaths(paths: readonly string[]): void {
    this.tree = new PathTree();
    this.given = new Set();
    this.add(paths);
  }

  /** A newer preview kills the job of the one before. */
  async preview(request: RenameRequest, callService: Call): Promise<RenamePreview> {
    const { recursive, stem, numbering, unticked, revision, ...call } = request;
    this.caller.leave();
    this.plan = undefined;
    const number = ++this.lastPreview;
    const { items, ids, unreadable, leftOut } = this.list(recursive);
    const isUnticked = new Set<number | undefined>(unticked);
    const ticked = items.filter((_, index) => !isUnticked.has(ids[index]));
    const string = ticked.map((item) => subjectOf(item, stem));
    const fields = new Fields(call.replace, call.mode, numbering);
    const params = { ...call, string, replace: fields.replace };
    const results =
      call.pattern === ''
        ? string
        : unwrap(await callService('pcrereplace', params, { caller: this.caller, requestId: null }));
    if (revision !== this.revision || number !== this.lastPreview)
      throw new XypcreError('killed', 'the list has changed');

    const changes = planChanges(this.home, ticked, newNames(ticked, results as string[], stem, fields));
    this.plan = { number, changes };
    const changeOf = new Map(changes.map((change) => [change.item, change]));
    const rows = items.map((item, index): RenameRow => {
      const { to, problem } = changeOf.get(item) ?? {};
      return { id: ids[index] ?? 0, folder: item.prefix, name: item.name, to, problem };
    });
    return {
      plan: number,
      rows,
      unreadable: unreadable.map(({ path, problem }) => `${path}: ${problem}`),
      leftOut,
      subjects: string.slice(0, NAMES_FOR_HINTS),
    };
  }

  /** Makes the changes of the last preview, once. */
  async apply(number: number): Promise<number> {
    const changes = this.plan?.number === number ? this.plan.changes : [];
    if (changes.length === 0) throw new XypcreError('refused', 'The preview is out of date.');
    if (changes.some(({ problem }) => problem)) throw new XypcreError('refused', 'Some names have problems.');
    this.plan = undefined;
    await this.exclusively(async () => {
      if (this.isOutdated())
        throw new XypcreError('refused', 'The command has renamed files since this preview.');
      this.newest.ownId = await runInTurns(applyChanges(this.home, changes, this.follow));
    });
    return changes.length;
  }

  async undo(id: string): Promise<Undone> {
    const { restored, problems } = await this.exclusively(() =>
      runInTurns(undoRename(this.newest.confirm(id), this.follow)),
    );
    return { restored, problems: aFewOf(problems, SHOWN_PROBLEMS) };
  }

  forget(id: string): Promise<string[]> {
    return this.exclusively(() => forgetRename(this.newest.confirm(id)));
  }

  private readonly follow: MoveListener = (folder, from, to) =>
    this.tree.nodeAt(folder).renameChild(from, to);

  private list(recursive: boolean): Listing {
    if (this.listing?.recursive === recursive) return this.listing;
    const version = historyVersion(this.home);
    const paths = Array.from(this.given, ({ path }) => path);
    const collection = collectItems(paths, recursive, MAX_ITEMS);
    const ids = collection.items.map(({ folder, name }) => this.tree.nodeAt(folder.path).child(name).id);
    return (this.listing = { ...collection, recursive, ids, historyVersion: version });
  }

  private isOutdated(): boolean {
    return this.listing !== undefined && this.listing.historyVersion !== historyVersion(this.home);
  }

  private readAgain(): void {
    this.listing = this.plan = undefined;
    this.revision++;
    this.onChange();
  }

  private async exclusively<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const onWait = (waitedMs: number): void => {
      if (waitedMs >= PATIENCE_MS) throw new XypcreError('busy', 'Another rename or undo is under way.');
    };
    try {
      this.isWorking = true;
      return await withRenameLock(this.home, onWait, work);
    } finally {
      this.isWorking = false;
      this.readAgain();
    }
  }
}

function withRealFolder(path: string): string {
  try {
    return /(?:^|[\\/])\.\.?[\\/]*$/.test(path)
      ? pathIn(realPath(path), '.')
      : join(realPath(dirname(path)), basename(path));
  } catch {
    return path;
  }
}
