import { Fields } from '../../../core/rename/planning/fields.js';
import type { RenameItem } from '../../../core/rename/planning/items.js';
import { subjectOf } from '../../../core/rename/planning/names.js';
import { Naming } from '../../../core/rename/planning/naming.js';
import { markProblems, type NameChange } from '../../../core/rename/planning/plan.js';
import { mapYielding, type Yielding } from '../../../core/runtime/yielding.js';
import type { RenamePreview, RenameRequest, RenameRow } from '../../../protocol/bridge.js';
import type { PatternDraft } from '../../../protocol/draft.js';
import { XypcreError, type RpcError } from '../../../protocol/errors.js';
import type { RenameListing } from './listing.js';

const NAMES_FOR_HINTS = 200;
const SHOWN_UNREADABLE = 3;

/** The services that making a preview needs. */
export interface PreviewWork {
  home: string;
  replace(draft: PatternDraft, names: string[]): Promise<string[]>;
  /** Runs long work. Throws if the preview is superseded meanwhile. */
  run<Result>(steps: Yielding<Result>): Promise<Result>;
}

/** One preview of the Rename view. Its rows stay in the main process, and the page fetches the visible ones. */
export class Preview {
  changes: NameChange[] = [];
  private items: RenameItem[] = [];
  /** The items that have a row. */
  private shown: RenameItem[] = [];
  private ticked: RenameItem[] = [];
  private subjects: string[] = [];
  private readonly changeOf = new Map<RenameItem, NameChange>();
  private error: RpcError | undefined;

  constructor(
    readonly number: number,
    private readonly listing: RenameListing,
  ) {}

  /** If the pattern fails, the items are listed as they are, and the summary has the error. */
  async make({ draft, options, unticked, onlyChanges }: RenameRequest, work: PreviewWork): Promise<void> {
    const isUnticked = new Set<number | undefined>(unticked);
    if (options.sort === 'date') await this.listing.readDates();
    const items = (this.items = this.shown = await work.run(this.listing.choose(options)));
    this.ticked =
      unticked.length > 0 ? items.filter((item) => !isUnticked.has(this.listing.ids.get(item))) : items;
    this.subjects = await work.run(
      mapYielding(this.ticked, (item) => subjectOf(item, options.stem === true)),
    );
    if (draft.pattern === '') return;
    try {
      const fields = new Fields(draft.replace, draft.mode);
      const [results] = await Promise.all([
        work.replace({ ...draft, replace: fields.replace }, this.subjects),
        fields.has('date') && this.listing.readDates(),
      ]);
      this.changes = await work.run(new Naming(fields, options).changesOf(this.ticked, results));
      await work.run(markProblems(work.home, this.changes));
      await work.run(mapYielding(this.changes, (change) => this.changeOf.set(change.item, change)));
      // An unticked row stays, so that it can be ticked again.
      if (onlyChanges)
        this.shown = items.filter(
          (item) => this.changeOf.has(item) || isUnticked.has(this.listing.ids.get(item)),
        );
    } catch (error) {
      this.changes = [];
      this.error = XypcreError.from(error).toRpc();
    }
  }

  summary(stage: RenamePreview['stage']): RenamePreview {
    const { items, changes } = this;
    const { unreadable, leftOut } = this.listing.collection;
    return {
      plan: this.number,
      stage,
      rows: this.shown.length,
      longestName: changes.reduce((most, { item, to }) => Math.max(most, item.name.length, to.length), 0),
      total: items.length,
      unticked: items.length - this.ticked.length,
      changing: changes.length,
      problems: changes.filter(({ problem }) => problem).length,
      warnings: changes.filter(({ problem, warning }) => warning && !problem).length,
      folder: commonPrefix(items),
      unreadable: unreadable
        .slice(0, stage === 'planned' ? SHOWN_UNREADABLE : 0)
        .map(({ path, problem }) => `${path}: ${problem}`),
      leftOut,
      subjects: this.subjects.slice(0, NAMES_FOR_HINTS),
      error: this.error,
    };
  }

  rows(first: number, count: number): RenameRow[] {
    return this.shown.slice(first, first + count).map((item) => {
      const { prefix, name, folder } = item;
      const { to, problem, warning } = this.changeOf.get(item) ?? {};
      const id = this.listing.ids.get(item) ?? 0;
      return { id, folder: prefix, name, isFolder: folder.isFolder(name), to, problem, warning };
    });
  }

  ids(): number[] {
    return this.items.map((item) => this.listing.ids.get(item) ?? 0);
  }

  /** The index of the next row with a problem or a warning, wrapping round to the first. */
  nextWith(note: 'problem' | 'warning', after: number): number {
    const hasNote = (item: RenameItem): boolean => this.changeOf.get(item)?.[note] !== undefined;
    const next = this.shown.findIndex((item, row) => row > after && hasNote(item));
    return next >= 0 ? next : this.shown.findIndex(hasNote);
  }
}

/** The folder that all items are in or under. */
function commonPrefix(items: RenameItem[]): string {
  let common = items[0]?.prefix ?? '';
  for (const { prefix } of items)
    while (!prefix.startsWith(common)) common = common.replace(/[^\\/]*[\\/]?$/, '');
  return common;
}
