/** A unified diff, made from the known edits. A diff library would search for them, in quadratic time. */

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Lines `from` up to `to` of the old text become `added`. */
interface Change {
  from: number;
  to: number;
  added: string[];
}

const CONTEXT = 3;

function splitLines(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** Widens the edits to whole lines; those that share a line, or join two, become one change. */
function toChanges(text: string, lines: string[], edits: Edit[]): Change[] {
  const changes: Change[] = [];
  let line = 0;
  let lineStart = 0;
  const lineEnd = (): number => lineStart + (lines[line]?.length ?? 0);
  const nextLine = (): void => {
    lineStart = lineEnd();
    line++;
  };
  const startsLater = (edit: Edit): boolean =>
    edit.start >= lineEnd() && lines[line]?.endsWith('\n') === true;

  for (let index = 0, edit = edits[0]; edit;) {
    while (startsLater(edit)) nextLine();
    const from = line;
    let copied = lineStart;
    let changed = '';
    for (;;) {
      for (; edit && !startsLater(edit); edit = edits[++index]) {
        changed += text.slice(copied, edit.start) + edit.text;
        copied = edit.end;
        while (copied > lineEnd()) nextLine();
      }
      changed += text.slice(copied, lineEnd());
      const joinsNext =
        copied === lineEnd() && changed !== '' && !changed.endsWith('\n') && lineEnd() < text.length;
      copied = lineEnd();
      nextLine();
      const editAtEnd = edit?.start === text.length && lineStart === text.length;
      if (!joinsNext && !editAtEnd) break;
    }

    const to = Math.min(line, lines.length);
    if (changed === lines.slice(from, to).join('')) continue;
    const last = changes.at(-1);
    if (last?.to === from) {
      last.to = to;
      for (const added of splitLines(changed)) last.added.push(added);
    } else {
      changes.push({ from, to, added: splitLines(changed) });
    }
  }
  return changes;
}

function groupIntoHunks(changes: Change[]): Change[][] {
  const hunks: Change[][] = [];
  let reach = -1;
  for (const change of changes) {
    if (change.from > reach) hunks.push([]);
    hunks.at(-1)?.push(change);
    reach = change.to + 2 * CONTEXT;
  }
  return hunks;
}

function* marked(mark: string, lines: string[]): Generator<string> {
  for (const line of lines)
    yield line.endsWith('\n') ? mark + line : `${mark}${line}\n\\ No newline at end of file\n`;
}

export function* diffOf(path: string, text: string, edits: Edit[]): Generator<string> {
  const lines = splitLines(text);
  const hunks = groupIntoHunks(toChanges(text, lines, edits));
  // `patch` reads a name up to the first space, unless it is in quotes.
  const name = /[\s"\\]/.test(path) ? JSON.stringify(path) : path;
  if (hunks.length > 0) yield `--- ${name}\n+++ ${name}\n`;

  const range = (start: number, count: number): string => `${count === 0 ? start : start + 1},${count}`;
  let shift = 0;
  for (const hunk of hunks) {
    let line = Math.max((hunk[0]?.from ?? 0) - CONTEXT, 0);
    const end = Math.min((hunk.at(-1)?.to ?? 0) + CONTEXT, lines.length);
    const growth = hunk.reduce((sum, { from, to, added }) => sum + added.length - (to - from), 0);
    yield `@@ -${range(line, end - line)} +${range(line + shift, end - line + growth)} @@\n`;
    for (const { from, to, added } of hunk) {
      yield* marked(' ', lines.slice(line, from));
      yield* marked('-', lines.slice(from, to));
      yield* marked('+', added);
      line = to;
    }
    yield* marked(' ', lines.slice(line, end));
    shift += growth;
  }
}
