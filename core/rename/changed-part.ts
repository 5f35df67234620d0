/** The stretch in which two names differ: how many code units they share at the start, and at the end. */
export function sharedEnds(from: string, to: string): { head: number; tail: number } {
  const isInsidePair = (text: string, at: number): boolean => (text.codePointAt(at - 1) ?? 0) > 0xffff;
  const most = Math.min(from.length, to.length);
  let head = 0;
  while (head < most && from[head] === to[head]) head++;
  if (isInsidePair(from, head)) head--;
  let tail = 0;
  while (head + tail < most && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
  if (isInsidePair(from, from.length - tail)) tail--;
  return { head, tail };
}

/** A name in three parts, of which the middle one is what changes. */
export function splitAtChange(
  name: string,
  { head, tail }: ReturnType<typeof sharedEnds>,
): [string, string, string] {
  return [name.slice(0, head), name.slice(head, name.length - tail), name.slice(name.length - tail)];
}
