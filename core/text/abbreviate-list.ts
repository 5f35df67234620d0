/** The first `most` items, followed by "and N more". Pass `total` if `texts` is only the start of the list. */
export function abbreviateList(texts: string[], most: number, total = texts.length): string[] {
  return total <= most ? texts : [...texts.slice(0, most), `and ${total - most} more`];
}
