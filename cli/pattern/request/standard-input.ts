import type { Readable, Writable } from 'node:stream';
import { hasInputReady, readSome } from '../../../core/files/blocking-io.js';
import { STANDARD_INPUT } from '../../../core/files/byte-source.js';
import type { Input } from '../../../core/run/plan.js';
import { MIB } from '../../../protocol/limits.js';
import { SMALL_INPUT } from './limits.js';

/** A pipe that has not ended after this time is treated as live, and its lines are answered as they come. */
const LIVE_PIPE_AFTER_MS = 50;
export const KEPT_BYTES = 16 * MIB;

/** The command reads standard input itself, and passes it on to its worker if it needs one. */
export class StandardInput {
  private chunks: Buffer[] | undefined = [];
  private size = 0;
  private ended = false;
  private failure: Error | undefined;
  private isForwarded = false;
  private stream: Readable | undefined;

  /**
   * Reads until it is clear whether the input is small. Returns `undefined` if standard input is not among the inputs,
   * or cannot be opened as a stream.
   */
  static async openFor(inputs: Input[]): Promise<StandardInput | undefined> {
    if (!inputs.some(({ name }) => name === STANDARD_INPUT)) return undefined;
    const input = new StandardInput();
    input.readWhatIsReady();
    if (input.ended) return input;
    try {
      input.stream = process.stdin;
    } catch {
      return undefined;
    }
    await input.readBeginning(input.stream);
    return input;
  }

  get isTerminal(): boolean {
    return this.stream !== undefined && process.stdin.isTTY === true;
  }

  /** All of the input, if it has ended and is no larger than `KEPT_BYTES`. */
  whole(): Buffer | undefined {
    return this.ended && this.chunks ? Buffer.concat(this.chunks) : undefined;
  }

  /** Pipes the input, from its start, to a worker. Only the first call does anything. */
  forwardTo(destination: Writable, onFailure: (error: Error) => void): void {
    if (this.isForwarded) return;
    this.isForwarded = true;
    if (this.failure) return onFailure(this.failure);
    for (const chunk of this.chunks ?? []) destination.write(chunk);
    if (this.ended) destination.end();
    else this.stream?.on('error', onFailure).pipe(destination);
  }

  /**
   * Reads what is available without blocking. A pipe from `echo` has ended by now, so this avoids creating a stream.
   */
  private readWhatIsReady(): void {
    while (!this.ended && this.size < SMALL_INPUT.bytes && hasInputReady()) {
      const buffer = Buffer.allocUnsafe(SMALL_INPUT.bytes);
      const count = readSome(0, buffer);
      this.keep(buffer.subarray(0, count));
      this.ended = count === 0;
    }
  }

  private keep(chunk: Buffer): void {
    this.size += chunk.length;
    this.chunks?.push(chunk);
    if (this.size > KEPT_BYTES) this.chunks = undefined;
  }

  private readBeginning(stream: Readable): Promise<void> {
    return new Promise((resolve) => {
      let beginning = true;
      const stop = (): void => {
        if (beginning) stream.pause();
        beginning = false;
        clearTimeout(timer);
        resolve();
      };
      const timer = setTimeout(stop, LIVE_PIPE_AFTER_MS);
      stream.on('data', (chunk: Buffer) => {
        this.keep(chunk);
        if (this.size > SMALL_INPUT.bytes) stop();
      });
      stream.on('end', () => {
        this.ended = true;
        stop();
      });
      stream.on('error', (error) => {
        this.failure = error;
        stop();
      });
    });
  }
}
