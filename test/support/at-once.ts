import type { RenameItem } from '../../core/rename/planning/items.js';
import { markProblems } from '../../core/rename/planning/plan.js';
import { runWithoutYielding } from '../../core/runtime/yielding.js';
import { dropEncoding, splitFields } from '../../main/server/drop/drop-format.js';
import { readMessage } from '../../main/server/request-body.js';

/** The whole of a body as one value, with `RawJson` for its large parameters. */
export function parseBody(bytes: Buffer, largeBytes?: number): unknown {
  const { isBatch, requests } = runWithoutYielding(readMessage(bytes, largeBytes));
  return isBatch ? requests.map((request) => request.parse()) : requests[0]?.parse();
}

/** The fields as text, or `undefined` for a file that is not whole yet. */
export function decodeDropFile(bytes: Buffer): string[] | undefined {
  return runWithoutYielding(splitFields(bytes))?.map((field) => field.toString(dropEncoding(bytes)));
}

/** The plan that gives each item the name that `newName` makes of its own. */
export function planChanges(home: string, items: RenameItem[], newName: (name: string) => string) {
  const changes = items
    .map((item) => ({ item, to: newName(item.name) }))
    .filter(({ item, to }) => to !== item.name);
  runWithoutYielding(markProblems(home, changes));
  return changes;
}
