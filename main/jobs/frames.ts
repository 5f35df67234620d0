import { readFully, readSome, writeFully } from '../../files/blocking-io.js';

/**
 * What a worker and its parent send each other: two lengths, a JSON header, and a payload of bytes. Node's own
 * channel would parse and copy every payload, and could not be read by a worker that simply blocks.
 */
export interface Frame<Header> {
  header: Header;
  payload: Buffer;
}

/** The worker's end of the channel. */
export const CHANNEL_FD = 3;

const PREFIX = 8;
const SMALL_FRAME = 65_536;

export function encodeFrame(header: unknown, payload: readonly Buffer[] = []): readonly Buffer[] {
  const head = Buffer.from(' '.repeat(PREFIX) + JSON.stringify(header));
  const payloadBytes = payload.reduce((sum, chunk) => sum + chunk.length, 0);
  head.writeUInt32LE(head.length - PREFIX, 0);
  head.writeUInt32LE(payloadBytes, 4);
  if (payloadBytes === 0) return [head];
  return payloadBytes < SMALL_FRAME ? [Buffer.concat([head, ...payload])] : [head, ...payload];
}

function frameLength(bytes: Buffer): number {
  return PREFIX + bytes.readUInt32LE(0) + bytes.readUInt32LE(4);
}

function decodeFrame<Header>(frame: Buffer): Frame<Header> {
  const headerEnd = PREFIX + frame.readUInt32LE(0);
  return {
    header: JSON.parse(frame.toString('utf8', PREFIX, headerEnd)) as Header,
    payload: frame.subarray(headerEnd),
  };
}

/** The parent's side: turns chunks into frames. */
export class FrameReader<Header> {
  private partialPrefix: Buffer | undefined;
  private frame: Buffer | undefined;
  private filled = 0;

  constructor(private readonly onFrame: (frame: Frame<Header>) => void) {}

  push(chunk: Buffer): void {
    let rest = this.partialPrefix ? Buffer.concat([this.partialPrefix, chunk]) : chunk;
    while (rest.length >= (this.frame ? 1 : PREFIX)) {
      const frame = (this.frame ??= Buffer.allocUnsafe(frameLength(rest)));
      const copied = rest.copy(frame, this.filled);
      rest = rest.subarray(copied);
      this.filled += copied;
      if (this.filled < frame.length) break;
      this.frame = undefined;
      this.filled = 0;
      this.onFrame(decodeFrame(frame));
    }
    this.partialPrefix = rest.length > 0 ? rest : undefined;
  }
}

/** The worker's side. Its parent sends one frame at a time, and waits for the answer. */
export class BlockingChannel<Received, Sent> {
  private readonly buffer = Buffer.allocUnsafeSlow(SMALL_FRAME);

  /** The payload is valid until the next call. Nothing means that the parent has gone. */
  receive(): Frame<Received> | undefined {
    let filled = 0;
    while (filled < PREFIX) {
      const count = readSome(CHANNEL_FD, this.buffer, filled);
      if (count === 0) return undefined;
      filled += count;
    }
    const length = frameLength(this.buffer);
    const frame = length <= SMALL_FRAME ? this.buffer.subarray(0, length) : Buffer.allocUnsafe(length);
    if (length > SMALL_FRAME) this.buffer.copy(frame, 0, 0, filled);
    return readFully(CHANNEL_FD, frame, filled) === length ? decodeFrame(frame) : undefined;
  }

  send(header: Sent, payload?: readonly Buffer[]): void {
    for (const chunk of encodeFrame(header, payload)) writeFully(CHANNEL_FD, chunk);
  }
}
