/** A change to a pattern: the range from `start` to `end` becomes `text`. */
export interface PatternEdit {
  start: number;
  end: number;
  text: string;
}

/** The edits must be in order, and must not overlap. */
export function applyEdits(source: string, edits: readonly PatternEdit[]): string {
  let edited = '';
  let copied = 0;
  for (const { start, end, text } of edits) {
    edited += source.slice(copied, start) + text;
    copied = end;
  }
  return edited + source.slice(copied);
}

export function insertion(at: number, text: string): PatternEdit {
  return { start: at, end: at, text };
}

/** Maps an offset in the edited pattern back to the original pattern. */
export function offsetBeforeEdits(offset: number, edits: readonly PatternEdit[]): number {
  let growth = 0;
  for (const { start, end, text } of edits) {
    if (offset <= start + growth) break;
    if (offset < start + growth + text.length) return start;
    growth += text.length - (end - start);
  }
  return offset - growth;
}

/** The edits that escape every special character of a text. */
export function literalEdits(text: string): PatternEdit[] {
  return Array.from(text.matchAll(/[\\^$.|?*+()[\]{}]/g), ({ index }) => insertion(index, '\\'));
}

/** The pattern that matches just this text. */
export function asPlainText(text: string): string {
  return applyEdits(text, literalEdits(text));
}
