import type { PatternPart } from '../../protocol/contract.js';

/** Makes one part of each run of plain text, in which an escaped sign such as `\.` counts as plain too. */
function withPlainRuns(pattern: string, parts: PatternPart[]): PatternPart[] {
  const sourceOf = ({ start, end }: PatternPart): string => pattern.slice(start, end);
  const joined: PatternPart[] = [];
  let run: { part: PatternPart; text: string; note: string } | undefined;
  let inClass = false;
  for (const [index, part] of parts.entries()) {
    if (part.kind === 'class-open' || part.kind === 'class-close') inClass = part.kind === 'class-open';
    const text = part.kind === 'literal' ? sourceOf(part) : /^\\([^\w\n])$/.exec(sourceOf(part))?.[1];
    const note = /, in either case$/.exec(part.text)?.[0] ?? '';
    if (text === undefined || inClass || part.kind === 'error' || parts[index + 1]?.kind === 'quantifier') {
      run = undefined;
      joined.push(part);
    } else if (run?.part.end === part.start) {
      run.text += text;
      run.note ||= note;
      Object.assign(run.part, { end: part.end, kind: 'literal', text: `the text “${run.text}”${run.note}` });
    } else {
      run = { part: { ...part }, text, note };
      joined.push(run.part);
    }
  }
  return joined;
}

export interface ExplanationRow extends PatternPart {
  /** What the row shows of the pattern. `start` and `end` cover the whole item, with its quantifier. */
  label: string;
}

/** One row for each item, which takes in its quantifier. A closing bracket has no row. */
export function rowsOf(pattern: string, parts: PatternPart[]): ExplanationRow[] {
  const rows: ExplanationRow[] = [];
  const open: ExplanationRow[] = [];
  let repeatable: ExplanationRow | undefined;
  for (const part of withPlainRuns(pattern, parts)) {
    const { kind, start, end, text, depth } = part;
    const source = pattern.slice(start, end);
    if (kind === 'quantifier' && repeatable) {
      repeatable.end = end;
      repeatable.label += source;
      // Greedy is the usual kind, so only the others are named.
      const howOften = text.replace(/, as many as possible$/, '');
      repeatable.text = repeatable.text.replace(/:?$/, (colon) => `, ${howOften}${colon}`);
    } else if ((kind === 'close' || kind === 'class-close') && open[depth]) {
      repeatable = open[depth];
      repeatable.end = end;
      repeatable.label += `…${source}`;
    } else {
      const row = { ...part, label: source };
      rows.push(row);
      open[depth] = row;
      if (kind !== 'comment' && kind !== 'quote') repeatable = row;
    }
  }
  return rows;
}
