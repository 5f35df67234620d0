import { writeSync } from 'node:fs';
import { XypcreError } from '../../protocol/errors.js';
import { printable } from '../text/printable.js';
import { describeStack } from './stack.js';

/**
 * The log: what the service and its workers do, and what goes wrong in xypcre itself. It must never hold a subject,
 * a pattern, a result or the token. Entries go nowhere until the process's entry point has added a sink.
 */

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
 * Logs an error with its stack, unless it is an `XypcreError`, which is an expected answer. The error's message is
 * left out, because it may quote a user's text.
 */
export function logIfUnexpected(error: unknown): void {
  if (sinks.size > 0 && !(error instanceof XypcreError)) log(`internal error: ${describeStack(error)}`);
}

/** Turns any error into the one that a caller is given, and logs it if it was unexpected. */
export function toReportedError(error: unknown): XypcreError {
  logIfUnexpected(error);
  return XypcreError.from(error);
}

/** An entry as it is written: with the time before it, and its further lines indented. */
export function formatEntry(entry: string): string {
  return `${new Date().toISOString()} ${entry.split(/\r?\n/).map(printable).join('\n  ')}\n`;
}

/** For the entry point of the command and of the app. */
export function startLogging(): void {
  if (process.env.XYPCRE_DEBUG === '1') addLogSink((entry) => writeSync(2, formatEntry(entry)));
  process.on('uncaughtExceptionMonitor', logIfUnexpected);
}

/** A worker logs to its standard error, which its parent passes on to its own log. */
export function startWorkerLogging(): void {
  addLogSink((entry) => writeSync(2, `${entry}\n`));
  // Node's default report would include the error's message, which may quote a user's text.
  process.on('uncaughtException', (error) => {
    log(`uncaught error: ${describeStack(error)}`);
    process.exit(1);
  });
}
