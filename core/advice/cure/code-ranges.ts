/** A set of code points as sorted ranges: start, end, start, end, and so on. Ends are exclusive. */
export type Edges = number[];

export const ALL_CODES = 0x11_0000;

export function holds(edges: Edges, code: number): boolean {
  const after = edges.findIndex((edge) => edge > code);
  return after % 2 === 1;
}

/** Every code point at which a range of any of these sets starts or ends, and 0. */
export function allEdges(sets: Edges[]): number[] {
  return [...new Set([0, ...sets.flat()])].sort((a, b) => a - b);
}

export function unionOf(sets: Edges[]): Edges {
  const union: Edges = [];
  for (const [start, end] of sets.flatMap(rangesOf).sort(([a], [b]) => a - b)) {
    const last = union.at(-1) ?? -1;
    if (start > last) union.push(start, end);
    else union[union.length - 1] = Math.max(last, end);
  }
  return union;
}

export function rangesOf(edges: Edges): [start: number, end: number][] {
  return edges.flatMap((start, index) => (index % 2 === 0 ? [[start, edges[index + 1] ?? ALL_CODES]] : []));
}
