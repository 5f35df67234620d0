import { mapYielding, type Yielding } from '../../runtime/yielding.js';

interface Named {
  prefix: string;
  name: string;
}

/** Sorts as a person would: `a2` before `a10`, whatever the case or the accents, and a folder's content together. */
export function* inNaturalOrder<Item extends Named>(items: Item[]): Yielding<Item[]> {
  const folderKeys = new Map<string, string>();
  const keyed = yield* mapYielding(items, (item) => {
    const folder = folderKeys.get(item.prefix) ?? sortKey(item.prefix).replace(/[\\/]/g, '\x01');
    folderKeys.set(item.prefix, folder);
    // Make dots sort first, so that "a.txt" comes before "a 2.txt".
    return { item, folder, name: sortKey(item.name).replaceAll('.', '\x02') };
  });
  keyed.sort(
    (a, b) => compare(a.folder, b.folder) || compare(a.name, b.name) || compare(a.item.name, b.item.name),
  );
  return keyed.map(({ item }) => item);
}

function compare(a: string, b: string): number {
  return a === b ? 0 : a < b ? -1 : 1;
}

/** A sort key: lower case, without accents, and with each number prefixed by its length so that 2 sorts before 10. */
function sortKey(text: string): string {
  const unaccented = /[^\0-\x7f]/.test(text) ? text.normalize('NFD').replace(/[\u0300-\u036f]/g, '') : text;
  return unaccented
    .toLowerCase()
    .replace(/0*(\d+)/g, (_, digits: string) => `0${String.fromCharCode(digits.length)}${digits}`);
}
