import { noteOnBug, WHERE_TO_LOOK } from '../../core/log/log.js';
import { printable } from '../../core/text/printable.js';
import type { Hint } from '../../protocol/contract.js';
import { messageOf, XypcreError, type ErrorKind } from '../../protocol/errors.js';
import { notify, printToStderr } from './terminal.js';

const SHOWN_BEFORE = 60;
const SHOWN_AFTER = 20;

export const DIAGNOSE_HINT = '"xypcre diagnose PATTERN FILE" shows why';

const ADVICE: Partial<Record<ErrorKind, string>> = {
  match_limit: `; ${DIAGNOSE_HINT}`,
  crashed: `; it may be ${WHERE_TO_LOOK}`,
};

/** Prints an error. For one in the pattern, it also prints the pattern with a caret under the position. */
export function reportError(error: unknown, pattern?: string): void {
  const { kind, details } = XypcreError.from(error);
  notify(messageOf(error) + (ADVICE[kind] ?? noteOnBug(error)));
  if (details.offset !== undefined && pattern !== undefined)
    printToStderr(underlined(pattern, details.offset, details.offset));
}

export function notifyHint({ message, fix }: Hint): void {
  notify(`hint: ${message}${fix === undefined ? '' : ` Try: ${fix}`}`);
}

/** The line of a text that contains `start`, with a line of carets under it from `start` to `end`. */
export function underlined(text: string, start: number, end: number): string {
  const before = Array.from(
    text
      .slice(Math.max(start - 2 * SHOWN_BEFORE, 0), start)
      .split('\n')
      .at(-1) ?? '',
  ).slice(-SHOWN_BEFORE);
  const [line = ''] = text.slice(start, start + 4 * SHOWN_BEFORE).split('\n');
  const marked = Array.from(line.slice(0, end - start))
    .slice(0, SHOWN_BEFORE)
    .join('');
  const after = Array.from(line.slice(marked.length)).slice(0, SHOWN_AFTER);
  const indent = ' '.repeat(displayWidth(printable(before.join(''))));
  const carets = '^'.repeat(Math.max(displayWidth(printable(marked)), 1));
  return `  ${printable(before.join('') + marked + after.join(''))}\n  ${indent}${carets}\n`;
}

function displayWidth(text: string): number {
  const wide = /[\p{Emoji_Presentation}\p{sc=Han}\p{sc=Hangul}\u3000-\u30ff\uff01-\uff60]/gu;
  return Array.from(text.replace(/[\p{M}\p{Cf}]/gu, '').replace(wide, '  ')).length;
}
