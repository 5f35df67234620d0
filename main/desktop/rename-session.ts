import { basename, dirname, join } from 'node:path';
import { realPath } from '../../core/files/real-path.js';
import { applyChanges } from '../../core/rename/apply.js';
import { collectItems, type Collection } from '../../core/rename/items.js';
import { Journal } from '../../core/rename/journal.js';
import { newNames, subjectOf, withCounterMark } from '../../core/rename/names.js';
import { planChanges, type Change } from '../../core/rename/plan.js';
import { undoJournal, type Undone } from '../../core/rename/undo.js';
import type { RenamePreview, RenameRequest, RenameRow, RenameState } from '../../protocol/bridge.js';
import { XypcreError } from '../../protocol/errors.js';
import { unwrap } from '../../protocol/raw-json.js';
import { runInTurns, type Steps } from '../../protocol/steps.js';
import { Caller } from '../jobs/job.js';
import type { Call } from '../server/rpc.js';

/** Folders are read on the thread that serves, so there is a bound. The command has none. */
const MAX_ITEMS = 100_000;

/**
 * The Rename view's files and plan. They live here and not in the page, which names rows and plans only by number.
 * So a page can rename nothing but what the user has dropped, chosen or sent.
 */
export class RenameSession {
  readonly caller = new Caller('rename');
  private paths: string[] = [];
  /** Grows whenever the list of items may have changed. */
  private revision = 0;
  private listed: { recursive: boolean; collection: Collection } | undefined;
  private plan = { number: 0, changes: [] as Change[] };
  private lastPreview = 0;
  /** For each rename made here: its journal, and the paths as they were before it. */
  private readonly made = new Map<string, string[]>();
  private busy = false;

  constructor(
    private readonly home: string,
    private readonly onChange: () => void,
  ) {}

  state(): RenameState {
    const journal = Journal.latest(this.home);
    const undo = !journal ? 'none' : this.made.has(journal.id) ? 'own' : 'other';
    return { revision: this.revision, isEmpty: this.paths.length === 0, undo };
  }

  add(paths: readonly string[]): void {
    this.setPaths([...new Set([...this.paths, ...paths.map(withRealFolder)])]);
  }

  setPaths(paths: readonly string[]): void {
    this.paths = paths.map(withRealFolder);
    this.listed = undefined;
    this.plan = { number: 0, changes: [] };
    this.revision++;
    this.onChange();
  }

  /** A newer preview kills the job of the one before. */
  async preview(request: RenameRequest, callService: Call): Promise<RenamePreview> {
    const { recursive, stem, numbering, unticked, revision, ...call } = request;
    this.caller.leave();
    const number = ++this.lastPreview;
    const { items, unreadable } = this.list(recursive);
    const leftOut = new Set(unticked);
    const ticked = items.filter((_, index) => !leftOut.has(index));
    const string = ticked.map((item) => subjectOf(item, stem));
    const params = { ...call, string, replace: withCounterMark(call.replace, call.mode) };
    const results =
      call.pattern === ''
        ? string
        : unwrap(await callService('pcrereplace', params, { caller: this.caller, requestId: null }));
    if (revision !== this.revision || number !== this.lastPreview)
      throw new XypcreError('killed', 'the list has changed');

    const changes = planChanges(ticked, newNames(ticked, results as string[], stem, numbering));
    this.plan = { number, changes };
    const changeOf = new Map(changes.map((change) => [change.item, change]));
    const rows = items.map((item): RenameRow => {
      const { to, problem } = changeOf.get(item) ?? {};
      return { folder: item.prefix, name: item.name, to, problem };
    });
    return { plan: number, rows, unreadable: unreadable.map(({ path, problem }) => `${path}: ${problem}`) };
  }

  /** Makes the changes of the last preview, and returns their number. */
  async apply(plan: number): Promise<number> {
    const { number, changes } = this.plan;
    if (plan !== number || changes.length === 0)
      throw new XypcreError('refused', 'The preview is out of date.');
    if (changes.some(({ problem }) => problem)) throw new XypcreError('refused', 'Some names have problems.');
    const { paths } = this;
    try {
      this.made.set(await this.exclusively(applyChanges(this.home, changes)), paths);
      this.paths = paths.map(pathAfter(changes));
      return changes.length;
    } finally {
      this.setPaths(this.paths);
    }
  }

  async undo(): Promise<Undone> {
    const journal = Journal.latest(this.home);
    if (!journal) throw new XypcreError('refused', 'There is no rename to undo.');
    try {
      const undone = await this.exclusively(undoJournal(journal));
      this.paths = this.made.get(journal.id) ?? this.paths;
      return undone;
    } finally {
      this.setPaths(this.paths);
    }
  }

  private list(recursive: boolean): Collection {
    if (this.listed?.recursive !== recursive)
      this.listed = { recursive, collection: collectItems(this.paths, recursive, MAX_ITEMS) };
    return this.listed.collection;
  }

  private async exclusively<Result>(steps: Steps<Result>): Promise<Result> {
    if (this.busy) throw new XypcreError('busy', 'A rename is under way.');
    this.busy = true;
    try {
      return await runInTurns(steps);
    } finally {
      this.busy = false;
    }
  }
}

function withRealFolder(path: string): string {
  try {
    return /(?:^|[\\/])\.\.?[\\/]*$/.test(path)
      ? `${realPath(path)}/.`
      : join(realPath(dirname(path)), basename(path));
  } catch {
    return path;
  }
}

/** Where a path leads once the changes have been made to it, and to the folders above it. */
function pathAfter(changes: Change[]): (path: string) => string {
  const newName = new Map(changes.map(({ item, to }) => [join(item.folder.path, item.name), to]));
  const after = (path: string): string =>
    dirname(path) === path ? path : join(after(dirname(path)), newName.get(path) ?? basename(path));
  return (path) => (path.endsWith('/.') ? `${after(dirname(path))}/.` : after(path));
}
