import { isatty } from 'node:tty';
import { writeFully } from '../../core/files/blocking-io.js';
import type { InputFile } from '../../core/files/input-file.js';
import type { Scan } from '../../core/pcre/scan.js';
import type { Report } from './file-messages.js';
import { ERASE_LINE, isClosedPipe, plainMessage, printToStderr } from '../output/terminal.js';

/** Standard output has failed, so there is no point in going on to the next file. */
export class OutputError extends Error {}

/** Tells the supervisor how far the worker has come, and when it waits rather than works. */
export class Reporter {
  /** `scan` is set when one scan covers the whole input. */
  place: { file: number; input?: InputFile; scan?: Scan } = { file: 0 };
  private readonly toTerminal = isatty(1);
  private printed = false;

  constructor(readonly send: (report: Report) => void) {}

  working(totalBytes = this.place.input?.stats.size ?? 0): void {
    const { file, input, scan } = this.place;
    const bytes = Math.round((input?.bytesRead ?? 0) * (scan?.progress ?? 1));
    this.send({ type: 'working', progress: { file, bytes, totalBytes } });
  }

  waitFor<Result>(forTerminal: boolean, operation: () => Result): Result {
    this.send({ type: 'waiting', forTerminal });
    const result = operation();
    this.working();
    return result;
  }

  /** Writes to standard output, which may wait for a reader. */
  print(bytes: Buffer): void {
    this.waitFor(this.toTerminal, () => {
      // The progress line may stand where the first result goes.
      if (this.toTerminal && !this.printed && isatty(2)) printToStderr(ERASE_LINE);
      this.printed = true;
      try {
        writeFully(1, bytes);
      } catch (error) {
        throw isClosedPipe(error)
          ? error
          : new OutputError(`cannot write the output: ${plainMessage(error)}`);
      }
    });
  }
}
