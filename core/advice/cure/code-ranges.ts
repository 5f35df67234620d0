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

/** Writes a set as the members of a class, such as `\n0-9a-z`. They mean the same with `(?x)` and without. */
export function writeMembers(edges: Edges): string {
  return rangesOf(edges)
    .map(([start, end]) =>
      end - start > 2
        ? `${writeCode(start)}-${writeCode(end - 1)}`
        : writeCode(start) + (end - start === 2 ? writeCode(start + 1) : ''),
    )
    .join('');
}

/** Writes a set as a negated class such as `[^\r\n]`, if it lacks at most three characters. */
export function writeNegated(edges: Edges): string | undefined {
  const missing: number[] = [];
  for (const [start, end] of rangesOf([0, ...edges, ALL_CODES]))
    for (let code = start; code < end; code++) if (missing.push(code) > 3) return undefined;
  return `[^${missing.map(writeCode).join('')}]`;
}

/** Writes a character so that it stands for itself, inside a class or outside. */
export function writeCode(code: number): string {
  if (code < 0x20 || code > 0x7e)
    return { 9: '\\t', 10: '\\n', 13: '\\r' }[code] ?? `\\x{${code.toString(16)}}`;
  return String.fromCharCode(code).replace(/[-\\^$.|?*+()[\]{}# :=]/, '\\$&');
}

function rangesOf(edges: Edges): [start: number, end: number][] {
  return edges.flatMap((start, index) => (index % 2 === 0 ? [[start, edges[index + 1] ?? ALL_CODES]] : []));
}
