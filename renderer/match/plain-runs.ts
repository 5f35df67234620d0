import type { PatternPart } from '../../protocol/contract.js';

/** Makes one part of each run of plain text, in which an escaped sign such as `\.` counts as plain too. */
export function withPlainRuns(pattern: string, parts: PatternPart[]): PatternPart[] {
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
