export interface Row<Item> {
  item: Item;
  /** It is kept only so that the rows after it stay where they are. */
  gone: boolean;
}

const MAX_ROWS = 400;

/** The next rows while the user is at the list: none moves or goes. New ones come at the end, or wait. */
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
