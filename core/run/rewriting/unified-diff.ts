/** Builds a unified diff from edits that are already known. A diff library would search for them, in quadratic time. */

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Lines `from` up to `to` of the old text become `added`. */
interface LineChange {
  from: number;
  to: number;
  added: string[];
}

const CONTEXT = 3;

function splitLines(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** Walks through the old text a line at a time. */
class LineCursor {
  line = 0;
  start = 0;

  constructor(private readonly lines: string[]) {}

  get end(): number {
    return this.start + (this.lines[this.line]?.length ?? 0);
  }

  /**
   * Whether an offset lies beyond the current line. The end of a last line without a newline still counts as in that
   * line.
   */
  isBefore(offset: number): boolean {
    return offset >= this.end && this.lines[this.line]?.endsWith('\n') === true;
  }

  next(): void {
    this.start = this.end;
    this.line++;
  }
}

/**
 * Applies the edits on the cursor's line, and on any following lines that they join to it. Returns the new text of
 * those lines.
 */
function editLines(text: string, cursor: LineCursor, pending: Edit[]): string {
  const pieces: string[] = [];
  const add = (piece: string): unknown => piece !== '' && pieces.push(piece);
  for (let copied = cursor.start; ;) {
    for (let edit = pending.at(-1); edit && !cursor.isBefore(edit.start); edit = pending.at(-1)) {
      pending.pop();
      add(text.slice(copied, edit.start));
      add(edit.text);
      copied = edit.end;
      while (copied > cursor.end) cursor.next();
    }
    add(text.slice(copied, cursor.end));
    const lostItsNewline =
      copied === cursor.end && pieces.at(-1)?.endsWith('\n') === false && cursor.end < text.length;
    copied = cursor.end;
    cursor.next();
    const isAppendedTo = pending.at(-1)?.start === text.length && cursor.start === text.length;
    if (!lostItsNewline && !isAppendedTo) return pieces.join('');
  }
}

/** Widens the edits to whole lines. Those that share a line, or change lines in a row, become one change. */
function toChanges(text: string, lines: string[], edits: Edit[]): LineChange[] {
  const changes: LineChange[] = [];
  const cursor = new LineCursor(lines);
  const pending = edits.toReversed();
  for (let edit = pending.at(-1); edit; edit = pending.at(-1)) {
    while (cursor.isBefore(edit.start)) cursor.next();
    const from = cursor.line;
    const edited = editLines(text, cursor, pending);
    const to = Math.min(cursor.line, lines.length);
    if (edited !== lines.slice(from, to).join(''))
      addChange(changes, { from, to, added: splitLines(edited) });
  }
  return changes;
}

function addChange(changes: LineChange[], change: LineChange): void {
  const last = changes.at(-1);
  if (last?.to === change.from) {
    last.to = change.to;
    for (const line of change.added) last.added.push(line);
  } else {
    changes.push(change);
  }
}

function groupIntoHunks(changes: LineChange[]): LineChange[][] {
  const hunks: LineChange[][] = [];
  let reach = -1;
  for (const change of changes) {
    if (change.from > reach) hunks.push([]);
    hunks.at(-1)?.push(change);
    reach = change.to + 2 * CONTEXT;
  }
  return hunks;
}

/** Prefixes each line with `mark`. If the last one has no newline, adds the note that `patch` expects. */
function marked(mark: string, lines: string[]): string {
  if (lines.length === 0) return '';
  return mark + lines.join(mark) + (lines.at(-1)?.endsWith('\n') ? '' : '\n\\ No newline at end of file\n');
}

export function* diffOf(path: string, text: string, edits: Edit[]): Generator<string> {
  const lines = splitLines(text);
  const hunks = groupIntoHunks(toChanges(text, lines, edits));
  const name = quotedForPatch(path);
  if (hunks.length > 0) yield `--- ${name}\n+++ ${name}\n`;

  const range = (start: number, count: number): string => `${count === 0 ? start : start + 1},${count}`;
  let shift = 0;
  for (const hunk of hunks) {
    let line = Math.max((hunk[0]?.from ?? 0) - CONTEXT, 0);
    const end = Math.min((hunk.at(-1)?.to ?? 0) + CONTEXT, lines.length);
    const growth = hunk.reduce((sum, { from, to, added }) => sum + added.length - (to - from), 0);
    yield `@@ -${range(line, end - line)} +${range(line + shift, end - line + growth)} @@\n`;
    for (const { from, to, added } of hunk) {
      yield marked(' ', lines.slice(line, from));
      yield marked('-', lines.slice(from, to));
      yield marked('+', added);
      line = to;
    }
    yield marked(' ', lines.slice(line, end));
    shift += growth;
  }
}

/** `patch` reads a name up to the first space, unless it is quoted like a C string. */
function quotedForPatch(path: string): string {
  if (!/[\0- "\\]/.test(path)) return path;
  const inOctal = (control: string): string => `\\${control.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return `"${path.replace(/["\\]/g, '\\$&').replace(/[\0-\x1f]/g, inOctal)}"`;
}
