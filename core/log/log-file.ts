import { appendFileSync, renameSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { MIB } from '../../protocol/limits.js';
import { formatEntry, type LogSink } from './log.js';

/** The log and its one predecessor each stay within this. */
const MAX_FILE_BYTES = MIB;
const MAX_ENTRY_LENGTH = 16_384;

export function logPath(home: string): string {
  return join(home, 'xypcre.log');
}

/** Appends to `xypcre.log`. The file is opened for each entry, so that a user can move or delete it at any time. */
export function logFileSink(home: string): LogSink {
  const path = logPath(home);
  return (entry) => {
    const bytes = Buffer.from(formatEntry(entry.slice(0, MAX_ENTRY_LENGTH)));
    const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
    if (size + bytes.length > MAX_FILE_BYTES) rotate(path);
    appendFileSync(path, bytes, { mode: 0o600 });
  };
}

function rotate(path: string): void {
  try {
    renameSync(path, path.replace(/log$/, 'old.log'));
  } catch {
    // Windows cannot rename a file that another program has open.
    truncateSync(path);
  }
}
