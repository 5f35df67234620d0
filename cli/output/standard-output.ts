import { fstatSync } from 'node:fs';
import { isClosedPipe, plainMessage } from '../../core/files/system-errors.js';
import { isTerminal, print } from './terminal.js';

/** This much can be written to a pipe without blocking. */
const PIPE_BYTES = 4096;
const BACKLOG_BYTES = 1 << 20;

/**
 * Writes results to standard output. A blocking write would keep the command from handling signals and timers, so
 * larger output to a pipe goes through Node's asynchronous stream. On Windows that stream blocks too, so it is not
 * used.
 */
export class StandardOutput {
  private written = 0;
  private stream: NodeJS.WriteStream | null | undefined;
  private failure: unknown;
  private lastWrite: Promise<void> = Promise.resolve();

  /** Returns a promise if the reader has fallen behind. The caller should wait for it before writing more. */
  write(bytes: Buffer): Promise<void> | undefined {
    this.written += bytes.length;
    if (this.written > PIPE_BYTES && this.stream === undefined) this.stream = openPipe();
    const { stream } = this;
    if (!stream) {
      try {
        print(bytes);
        return undefined;
      } catch (error) {
        throw explained(error);
      }
    }
    if (this.failure) throw explained(this.failure);
    this.lastWrite = new Promise((resolve) =>
      stream.write(bytes, (error) => {
        this.failure ??= error;
        resolve();
      }),
    );
    return stream.writableLength > BACKLOG_BYTES ? this.lastWrite : undefined;
  }

  async flush(): Promise<void> {
    await this.lastWrite;
    if (this.failure) throw explained(this.failure);
  }
}

function openPipe(): NodeJS.WriteStream | null {
  if (process.platform === 'win32' || isTerminal(1)) return null;
  const stats = fstatSync(1);
  // Errors are ignored here, because each write's callback receives its own.
  return stats.isFIFO() || stats.isSocket() ? process.stdout.on('error', () => undefined) : null;
}

function explained(error: unknown): unknown {
  return isClosedPipe(error) ? error : new Error(`cannot write the output: ${plainMessage(error)}`);
}
