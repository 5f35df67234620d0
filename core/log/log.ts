import { writeSync } from 'node:fs';
import { codeOf, messageOf, XypcreError } from '../../protocol/errors.js';
import { printable } from '../text/printable.js';
import { describeStack } from './stack.js';

/**
 * The log: what the service and its workers do, and what goes wrong in xypcre itself. It must never hold a subject,
 * a pattern, a result or the token. Entries go nowhere until the process's entry point has added a sink.
 */

export const WHERE_TO_LOOK = 'a fault in xypcre: see xypcre.log in its state folder, or set XYPCRE_DEBUG=1';

export type LogSink = (entry: string) => void;

/** Each bundle has its own copy of this module, so the sinks are kept where all copies find them. */
const sinks = ((globalThis as { xypcreLogSinks?: Set<LogSink> }).xypcreLogSinks ??= new Set());

export function addLogSink(sink: LogSink): void {
  sinks.add(sink);
}

export function log(entry: string): void {
  for (const sink of sinks) {
    try {
      sink(entry);
    } catch {
      // A log that cannot be written must not stop the work.
    }
  }
}

/**
 * Our own code throws only `XypcreError` and plain `Error`, as do system calls. Any other class, such as `TypeError`, is
 * a bug, unless it reports JavaScript's limit on the length of a string.
 */
function isBug(error: unknown): boolean {
  return !(error instanceof Error && ['Error', 'XypcreError'].includes(error.name)) && !isTooLong(error);
}

export function isTooLong(error: unknown): boolean {
  return codeOf(error) === 'ERR_STRING_TOO_LONG' || messageOf(error) === 'Invalid string length';
}

/**
 * Logs an error with its stack, unless it is an `XypcreError`, which is an expected answer. The error's message is
 * left out, because it may quote a user's text.
 */
export function logIfUnexpected(error: unknown): void {
  if (sinks.size === 0 || error instanceof XypcreError) return;
  log(`${isBug(error) ? 'internal error' : 'error'}: ${describeStack(error)}`);
}

/** An error's message, for code that reports it and goes on. A bug is logged, and its message says where. */
export function reportedMessage(error: unknown): string {
  if (isBug(error)) logIfUnexpected(error);
  return messageOf(error) + noteOnBug(error);
}

/** What to add to an error's message: for a bug, where to find its stack. */
export function noteOnBug(error: unknown): string {
  return isBug(error) ? ` (${WHERE_TO_LOOK})` : '';
}

/** Turns any error into the one that a caller is given, and logs it if it was unexpected. */
export function toReportedError(error: unknown): XypcreError {
  logIfUnexpected(error);
  return error instanceof XypcreError
    ? error
    : new XypcreError('internal', messageOf(error) + noteOnBug(error));
}

/** An entry as it is written: with the time before it, and its further lines indented. */
export function formatEntry(entry: string): string {
  return `${new Date().toISOString()} ${entry.split(/\r?\n/).map(printable).join('\n  ')}\n`;
}

function logUncaught(error: unknown): void {
  log(`uncaught error: ${describeStack(error)}`);
}

/** For the entry point of the command and of the app. */
export function startLogging(): void {
  if (process.env.XYPCRE_DEBUG === '1') addLogSink((entry) => writeSync(2, formatEntry(entry)));
  process.on('uncaughtExceptionMonitor', logUncaught);
}

/** A worker logs to its standard error, which its parent passes on to its own log. */
export function startWorkerLogging(): void {
  addLogSink((entry) => writeSync(2, `${entry}\n`));
  // Node's default report would include the error's message, which may quote a user's text.
  process.on('uncaughtException', (error) => {
    logUncaught(error);
    process.exit(1);
  });
}
