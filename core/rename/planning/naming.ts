import { basename } from 'node:path';
import type { RenameOptions } from '../../../protocol/draft.js';
import { ITEMS_PER_YIELD, mapYielding, type Yielding } from '../../runtime/yielding.js';
import type { Folder } from '../folder.js';
import type { Field, Fields } from './fields.js';
import { readDate } from './item-dates.js';
import type { RenameItem } from './items.js';
import { extensionOf, nameWarning, subjectOf } from './names.js';
import { Pairs } from './pairs.js';
import type { NameChange } from './plan.js';

/**
 * Filters the items by `only`, and sorts them into the order in which `${#}` counts. They must arrive in natural order.
 */
export function* chooseItems(items: RenameItem[], { only, sort }: RenameOptions): Yielding<RenameItem[]> {
  const chosen = only
    ? items.filter(({ folder, name }) => folder.isFolder(name) === (only === 'folders'))
    : items;
  if (sort === 'given') return chosen.toSorted((a, b) => a.given - b.given);
  if (sort !== 'date') return chosen;
  yield* mapYielding(chosen, readDate);
  return chosen.toSorted((a, b) => (a.modifiedMs ?? 0) - (b.modifiedMs ?? 0));
}

/** Items that share one count and one date: a single item, or under `--keep-pairs` the matched files of a pair. */
interface CountGroup {
  first: RenameItem;
  count?: string;
}

/** Turns the pattern's results into new names, by filling in the fields. One instance serves one rename. */
export class Naming {
  private readonly counted = new Map<Folder | undefined, number>();
  private readonly pairs = new Pairs();
  private readonly groups = new Map<string, CountGroup>();

  constructor(
    private readonly fields: Fields,
    private readonly options: RenameOptions,
  ) {}

  /** `results` has the pattern's result for each item. Items whose name stays the same are left out. */
  *changesOf(items: RenameItem[], results: string[]): Yielding<NameChange[]> {
    const changes: NameChange[] = [];
    for (let index = 0; index < items.length; index++) {
      if (index % ITEMS_PER_YIELD === 0) yield;
      const change = this.changeOf(items[index] as RenameItem, results[index] ?? '');
      if (change.to !== change.item.name || change.problem) changes.push(change);
    }
    return changes;
  }

  private changeOf(item: RenameItem, result: string): NameChange {
    const { stem = false } = this.options;
    const change: NameChange = { item, to: item.name, problem: undefined, warning: undefined };
    let group: CountGroup | undefined;
    const filled = this.fields.fill(result, (field, captured) =>
      this.valueOf(field, captured, change, (group ??= this.groupOf(item))),
    );
    // If the only difference is Unicode composition, keep the name.
    if (filled === subjectOf(item, stem)) return change;
    // An empty stem must give an empty name, which is refused, and not a hidden file such as ".txt".
    change.to = filled && filled + (stem ? extensionOf(item.folder, item.name) : '');
    change.warning = nameWarning(item, change.to);
    return change;
  }

  private groupOf(item: RenameItem): CountGroup {
    const { folder, name } = item;
    if (!this.options.keepPairs || folder.isFolder(name)) return { first: item };
    const key = this.pairs.keyOf(item);
    const group = this.groups.get(key) ?? { first: item };
    this.groups.set(key, group);
    return group;
  }

  /** A field's value for one item. If it has none, this records a problem on the change. */
  private valueOf(field: Field, captured: string, change: NameChange, group: CountGroup): string {
    const fail = (problem: string): string => {
      change.problem ??= problem;
      return captured;
    };
    const { first } = group;
    switch (field.kind) {
      case 'count':
        return (group.count ??= this.nextCount(first.folder));
      case 'folder':
        return basename(first.folder.path) || fail('its folder has no name');
      case 'date': {
        const problem = readDate(first);
        return problem ? fail(problem) : field.write(new Date(first.modifiedMs ?? 0));
      }
      case 'number': {
        if (captured === '') return fail('the group of ${#number} has matched nothing');
        if (!/^\d+$/.test(captured)) return fail(`“${captured}” is not a number`);
        const number = BigInt(captured) + BigInt(this.options.add ?? 0);
        return number < 0n
          ? fail(`${captured} would become ${number}, which is below 0`)
          : this.padded(number);
      }
    }
  }

  private nextCount(folder: Folder): string {
    const { start = 1, step = 1, perFolder } = this.options;
    const scope = perFolder ? folder : undefined;
    const before = this.counted.get(scope) ?? 0;
    this.counted.set(scope, before + 1);
    const number = start + step * before;
    return (number < 0 ? '-' : '') + this.padded(Math.abs(number));
  }

  private padded(number: number | bigint): string {
    return String(number).padStart(this.options.pad ?? 0, '0');
  }
}
