import { getSystemErrorMap } from 'node:util';
import { writeFully } from '../../core/files/blocking-io.js';
import { codeOf, messageOf, XypcreError } from '../../protocol/errors.js';

/**
 * Output goes straight to the descriptors. `process.stdout` would cost start-up time, and make a pipe that
 * the worker shares non-blocking.
 */

export const ERASE_LINE = '\r\x1b[K';

export function print(text: string): void {
  writeFully(1, text);
}

export function isClosedPipe(error: unknown): boolean {
  return codeOf(error) === 'EPIPE' || codeOf(error) === 'ECONNRESET';
}

export function printToStderr(text: string): void {
  try {
    writeFully(2, text);
  } catch {
    // There is nowhere left to report it.
  }
}

export function notify(message: string): void {
  printToStderr(`xypcre: ${printable(message)}\n`);
}

/** Patterns and file names may hold control characters, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function columns(rows: string[][]): string {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = rows[0]?.map((_, column) => width(column)) ?? [];
  return rows
    .map(
      (row) =>
        `${row
          .map((cell, column) => cell.padEnd(widths[column] ?? 0))
          .join('  ')
          .trimEnd()}\n`,
    )
    .join('');
}

/** "no such file or directory", without Node's code, call and path around it. */
export function plainMessage(error: unknown): string {
  const { errno } = error as NodeJS.ErrnoException;
  return (errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1]) ?? messageOf(error);
}

/** A pattern error is followed by the line of the pattern that holds it, and a caret under the place. */
export function reportError(error: unknown, pattern?: string): void {
  notify(messageOf(error));
  const offset = error instanceof XypcreError ? error.details.offset : undefined;
  if (offset === undefined || pattern === undefined) return;
  const before = printable(
    Array.from(pattern.slice(0, offset).split('\n').at(-1) ?? '')
      .slice(-60)
      .join(''),
  );
  const after = printable(
    Array.from(pattern.slice(offset).split('\n')[0] ?? '')
      .slice(0, 20)
      .join(''),
  );
  printToStderr(`  ${before}${after}\n  ${' '.repeat(displayWidth(before))}^\n`);
}

function displayWidth(text: string): number {
  const wide = /[\p{Emoji_Presentation}\p{sc=Han}\p{sc=Hangul}\u3000-\u30ff\uff01-\uff60]/gu;
  return Array.from(text.replace(/[\p{M}\p{Cf}]/gu, '').replace(wide, '  ')).length;
}

export function notifySlow(elapsedMs: number): void {
  notify(`still running after ${Number((elapsedMs / 1000).toFixed(1))} s; Ctrl-C aborts`);
}
