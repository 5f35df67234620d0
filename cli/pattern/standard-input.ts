import type { Readable, Writable } from 'node:stream';
import { MIB } from '../../protocol/limits.js';
import { SMALL_INPUT_BYTES } from './quick-try.js';

/** A pipe that has not ended by then is taken for a live one, whose lines must be answered as they come. */
const PATIENCE_MS = 50;
export const KEPT_BYTES = 16 * MIB;

/** The command reads standard input itself, and passes it on to its worker if it needs one. */
export class StandardInput {
  private chunks: Buffer[] | undefined = [];
  private size = 0;
  private ended = false;
  private failure: Error | undefined;

  private constructor(private readonly stream: Readable) {}

  /** Reads until it is clear whether the input is small. Returns `undefined` if Node has no stream for this input. */
  static async open(): Promise<StandardInput | undefined> {
    let input: StandardInput;
    try {
      input = new StandardInput(process.stdin);
    } catch {
      return undefined;
    }
    await input.readBeginning();
    return input;
  }

  get isTerminal(): boolean {
    return process.stdin.isTTY === true;
  }

  /** All of the input, if it has ended and is no larger than `maxBytes`. */
  whole(maxBytes: number): Buffer | undefined {
    return this.ended && this.chunks && this.size <= maxBytes ? Buffer.concat(this.chunks) : undefined;
  }

  /** Rejects if the input cannot be read. */
  forwardTo(destination: Writable): Promise<never> {
    for (const chunk of this.chunks ?? []) destination.write(chunk);
    if (this.ended) destination.end();
    else this.stream.pipe(destination);
    return new Promise((_resolve, reject) =>
      this.failure ? reject(this.failure) : this.stream.on('error', reject),
    );
  }

  private readBeginning(): Promise<void> {
    return new Promise((resolve) => {
      let beginning = true;
      const stop = (): void => {
        if (beginning) this.stream.pause();
        beginning = false;
        clearTimeout(timer);
        resolve();
      };
      const timer = setTimeout(stop, PATIENCE_MS);
      this.stream.on('data', (chunk: Buffer) => {
        this.size += chunk.length;
        this.chunks?.push(chunk);
        if (this.size > KEPT_BYTES) this.chunks = undefined;
        if (this.size > SMALL_INPUT_BYTES) stop();
      });
      this.stream.on('end', () => {
        this.ended = true;
        stop();
      });
      this.stream.on('error', (error) => {
        this.failure = error;
        stop();
      });
    });
  }
}
