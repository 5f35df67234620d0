import { fstatSync } from 'node:fs';
import { isClosedPipe, plainMessage } from '../../core/files/system-errors.js';
import { isTerminal, print } from './terminal.js';

/** A pipe takes this much without blocking. */
const PIPE_BYTES = 4096;
const BACKLOG_BYTES = 1 << 20;

/**
 * Where results go. A blocked write would keep the command from its signals and clocks, so more than a little
 * goes to a pipe through Node's stream. On Windows that stream blocks as well, and gains nothing.
 */
export class StandardOutput {
  private written = 0;
  private stream: NodeJS.WriteStream | null | undefined;
  private failure: unknown;
  private lastWrite: Promise<void> = Promise.resolve();

  /** If it returns a promise, the reader is behind, and no more should be written until that settles. */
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
  // Each write hears of its own failure.
  return stats.isFIFO() || stats.isSocket() ? process.stdout.on('error', () => undefined) : null;
}

function explained(error: unknown): unknown {
  return isClosedPipe(error) ? error : new Error(`cannot write the output: ${plainMessage(error)}`);
}
