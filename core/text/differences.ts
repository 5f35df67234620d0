/** A piece of the comparison of two texts. `from` and `to` are equal if the piece is unchanged. */
export interface DiffPiece {
  from: string;
  to: string;
}

/**
 * If aligning would compare more pairs of words than this, everything before the common ending is shown as one change.
 */
const MAX_PAIRS = 250_000;
const PIECE = /[\p{L}\p{M}]+|\d+|\\?[^]/gu;

/**
 * Compares two names or two patterns. Words and numbers are compared whole, so a letter that they share by chance does
 * not count as unchanged.
 */
export function differences(from: string, to: string): DiffPiece[] {
  const [before, after] = [from.match(PIECE) ?? [], to.match(PIECE) ?? []];
  // Remove the common ending first, so that text added at the front shows as one piece.
  let end = '';
  while (before.length > 0 && before.at(-1) === after.at(-1)) {
    end = before.pop() + end;
    after.pop();
  }
  const isLong = before.length * after.length > MAX_PAIRS;
  const stretches = isLong ? [{ from: before.join(''), to: after.join('') }] : aligned(before, after);
  return [...stretches, { from: end, to: end }]
    .flatMap(narrowed)
    .filter((stretch) => stretch.from !== '' || stretch.to !== '');
}

function aligned(before: string[], after: string[]): DiffPiece[] {
  // The table for the longest common subsequence: shared[i][j] is for before[i..] and after[j..], in characters.
  const shared = Array.from({ length: before.length + 1 }, () => new Uint32Array(after.length + 1));
  const at = (i: number, j: number): number => shared[i]?.[j] ?? 0;
  for (let i = before.length - 1; i >= 0; i--)
    for (let j = after.length - 1, row = shared[i] as Uint32Array; j >= 0; j--)
      row[j] =
        before[i] === after[j]
          ? at(i + 1, j + 1) + (after[j]?.length ?? 0)
          : Math.max(at(i + 1, j), at(i, j + 1));

  const stretches: DiffPiece[] = [];
  for (let i = 0, j = 0, wasKept; i < before.length || j < after.length;) {
    const isKept = before[i] === after[j];
    const isRemoved = !isKept && i < before.length && at(i + 1, j) >= at(i, j + 1);
    if (isKept !== wasKept) stretches.push({ from: '', to: '' });
    const last = stretches.at(-1) as DiffPiece;
    if (isKept || isRemoved) last.from += before[i++];
    if (!isRemoved) last.to += after[j++];
    wasKept = isKept;
  }
  return stretches;
}

/** Narrows a small change inside a word, such as colour to color, to the letters that differ. */
function narrowed({ from, to }: DiffPiece): DiffPiece[] {
  const [before, after] = [Array.from(from), Array.from(to)];
  const most = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < most && before[head] === after[head]) head++;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  if (2 * (head + tail) <= most) return [{ from, to }];
  const [start, end] = [before.slice(0, head).join(''), before.slice(before.length - tail).join('')];
  const middle = (text: string): string => text.slice(start.length, text.length - end.length);
  return [
    { from: start, to: start },
    { from: middle(from), to: middle(to) },
    { from: end, to: end },
  ];
}
