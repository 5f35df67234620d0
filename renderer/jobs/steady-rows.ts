export interface Row<Item> {
  item: Item;
  /** The job has ended. Its row is kept so that the rows after it do not move. */
  gone: boolean;
}

const MAX_ROWS = 400;

/**
 * Updates the rows while the user is pointing at the list, without moving or removing any. New items are appended if
 * `appends` is set, and otherwise held back.
 */
export function holdRows<Item extends { id: number }>(
  shown: Row<Item>[],
  items: Item[],
  appends: boolean,
): Row<Item>[] {
  const fresh = new Map(items.map((item) => [item.id, item]));
  const held = shown.map(({ item }) => {
    const current = fresh.get(item.id);
    fresh.delete(item.id);
    return { item: current ?? item, gone: current === undefined };
  });
  return appends ? [...held, ...freshRows([...fresh.values()])].slice(0, MAX_ROWS) : held;
}

export function freshRows<Item>(items: Item[]): Row<Item>[] {
  return items.map((item) => ({ item, gone: false }));
}
