/** The first `most` of a list, and then how many more there are. `total` is for a list that is cut already. */
export function abbreviateList(texts: string[], most: number, total = texts.length): string[] {
  return total <= most ? texts : [...texts.slice(0, most), `and ${total - most} more`];
}
