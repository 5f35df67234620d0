import type { Hint, PatternOptions, ReplaceMode } from '../../protocol/contract.js';
import { applyEdits, type PatternEdit } from './edits.js';
import { parsePattern } from './parse.js';

/** Slips that show only beside the replacement or the subject. */

/** An escaped character comes first, so that it is passed over. */
const FOREIGN_REFERENCE =
  /\\[!-/:-@[-`{-~]|\$&|\$\+?<(\w+)>|\\[gk]<(\w+)>|\\g\{(\w+)\}|\$\+\{(\w+)\}|\$([A-Za-z_]\w*)/g;

/** How other tools refer to groups. Only a group that the pattern has counts, so `$HOME` gets no hint. `fix` is a replacement. */
export function replacementHint(call: {
  pattern: string;
  replace: string;
  mode: ReplaceMode;
  fixed?: boolean;
}): Hint | undefined {
  const { pattern, replace, mode, fixed } = call;
  const references = mode === 'literal' ? [] : [...replace.matchAll(FOREIGN_REFERENCE)];
  if (references.length === 0) return undefined;
  const { tokens, groupCount } = parsePattern(fixed ? '' : pattern);
  const edits: PatternEdit[] = [];
  for (const found of references) {
    const group = found.slice(1).join('');
    const exists = /^\d+$/.test(group)
      ? Number(group) <= groupCount
      : tokens.some(({ name }) => name === group);
    const text = found[0] === '$&' ? '$0' : exists ? `\${${group}}` : undefined;
    const end = found.index + found[0].length;
    if (text)
      edits.push({
        start: found.index,
        end,
        text: text === '$0' && /\d/.test(replace.charAt(end)) ? '${0}' : text,
      });
  }
  const [first] = edits;
  if (!first) return undefined;
  const message = `${replace.slice(first.start, first.end)} stays as text in a replacement; write ${first.text}.`;
  return { kind: 'replacement', message, fix: applyEdits(replace, edits) };
}

/** For a pattern that found nothing in `subject`: other patterns that may be worth a try. */
export function noMatchHints(source: string, subject: string, options: PatternOptions = {}): Hint[] {
  return [options.fixed ? undefined : lineEndHint(source, subject), decomposedHint(source, subject)].filter(
    (hint) => hint !== undefined,
  );
}

function lineEndHint(source: string, subject: string): Hint | undefined {
  if (!source.includes('\\n') || source.includes('\\r') || !subject.includes('\r\n')) return undefined;
  const edits: PatternEdit[] = [];
  let inClass = false;
  for (const { kind, start, end } of parsePattern(source).tokens) {
    if (kind === 'class-open' || kind === 'class-close') inClass = kind === 'class-open';
    if (!inClass && source.slice(start, end) === '\\n') edits.push({ start, end, text: '\\R' });
  }
  if (edits.length === 0) return undefined;
  const message =
    'The lines of this text end in CRLF, and \\n is only the LF. Use \\R, which is any line end.';
  return { kind: 'line_end', message, fix: applyEdits(source, edits) };
}

function decomposedHint(source: string, subject: string): Hint | undefined {
  const isSplitInSubject = (letter: string): boolean =>
    letter !== letter.normalize('NFD') && subject.includes(letter.normalize('NFD'));
  const letter = [...new Set(source)].find(isSplitInSubject);
  if (letter === undefined) return undefined;
  const message = `The text is decomposed: its “${letter}” is a plain letter followed by an accent, and the pattern's is one character.`;
  return { kind: 'decomposed', message, fix: source.normalize('NFD') };
}

const CHECKED_MATCHES = 1000;

/** `offsets` holds each match's start and end, `stride` numbers apart. */
export function unicodeHint(
  source: string,
  subject: string,
  matches: { offsets: number[]; stride: number },
): Hint | undefined {
  if (!/\\[wb]/.test(source) || source.includes('(*UCP)')) return undefined;
  const { offsets, stride } = matches;
  const cutsWord = (at = 0): boolean =>
    /^(?:\w[^\0-\x7f\P{L}]|[^\0-\x7f\P{L}]\w)$/u.test(subject.slice(Math.max(at - 1, 0), at + 1));
  for (let index = 0; index < Math.min(offsets.length, CHECKED_MATCHES * stride); index += stride) {
    if (!cutsWord(offsets[index]) && !cutsWord(offsets[index + 1])) continue;
    const message =
      '\\w and \\b know only ASCII letters, so a match starts or stops inside a word. Turn on UCP.';
    return { kind: 'unicode', message, fix: `(*UCP)${source}` };
  }
  return undefined;
}
