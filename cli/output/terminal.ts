import { fstatSync } from 'node:fs';
import { writeFully } from '../../core/files/blocking-io.js';
import { printable } from '../../core/text/printable.js';

/**
 * Writes to standard output and standard error. A terminal is written through Node's TTY stream, because a Windows
 * console would show raw UTF-8 bytes in its own code page. Anything else goes straight to the file descriptor, which
 * saves creating a stream.
 */

const ERASE_LINE = '\r\x1b[K';

const terminals = new Map<number, boolean>();

export function isTerminal(fd: 1 | 2): boolean {
  if (!terminals.has(fd)) terminals.set(fd, isDevice(fd) && streamOf(fd).isTTY === true);
  return terminals.get(fd) === true;
}

function isDevice(fd: number): boolean {
  try {
    return fstatSync(fd).isCharacterDevice();
  } catch {
    return false;
  }
}

function streamOf(fd: 1 | 2): NodeJS.WriteStream {
  return fd === 1 ? process.stdout : process.stderr;
}

let statusLine = '';

function write(fd: 1 | 2, data: string | Buffer): void {
  if (isTerminal(fd)) streamOf(fd).write(data);
  else writeFully(fd, data);
}

export function print(data: string | Buffer): void {
  if (isTerminal(1)) showStatus('');
  write(1, data);
}

export function printToStderr(text: string): void {
  try {
    showStatus('');
    write(2, text);
  } catch {
    // Standard error itself has failed, so this cannot be reported.
  }
}

/**
 * Shows a status line on standard error, if that is a terminal. It replaces the previous one, and any other output
 * erases it.
 */
export function showStatus(text: string): void {
  if (text === statusLine || !isTerminal(2)) return;
  statusLine = text;
  write(2, ERASE_LINE + text);
}

export function notify(message: string): void {
  printToStderr(`xypcre: ${printable(message)}\n`);
}

/** Prints a summary only for a person at a terminal. A script has the exit status. */
export function notifyIfTerminal(summary: string): void {
  if (isTerminal(2)) notify(summary);
}

export function columns(rows: string[][]): string {
  const width = (column: number): number =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0);
  const widths = rows[0]?.map((_, column) => width(column)) ?? [];
  const line = (row: string[]): string =>
    row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ');
  return rows.map((row) => `${line(row).trimEnd()}\n`).join('');
}
