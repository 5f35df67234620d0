import { readFully, readSome, writeFully } from '../files/blocking-io.js';
import { byteLength } from '../../protocol/raw-json.js';

/**
 * What a worker and its parent send each other: two lengths, a JSON header, and a payload of bytes. Node's own
 * channel would parse and copy every payload, and could not be read by a worker that simply blocks.
 */
export interface Frame<Header> {
  header: Header;
  payload: Buffer[];
}

/** The worker's end of the channel. */
export const CHANNEL_FD = 3;

const PREFIX = 8;
const SMALL_FRAME = 65_536;

export function encodeFrame(header: unknown, payload: readonly Buffer[] = []): readonly Buffer[] {
  const head = Buffer.from(' '.repeat(PREFIX) + JSON.stringify(header));
  const payloadBytes = byteLength(payload);
  head.writeUInt32LE(head.length - PREFIX, 0);
  head.writeUInt32LE(payloadBytes, 4);
  if (payloadBytes === 0) return [head];
  return payloadBytes < SMALL_FRAME ? [Buffer.concat([head, ...payload])] : [head, ...payload];
}

function frameLength(bytes: Buffer): number {
  return PREFIX + bytes.readUInt32LE(0) + bytes.readUInt32LE(4);
}

function headerEnd(frame: Buffer): number {
  return PREFIX + frame.readUInt32LE(0);
}

/** `start` is the frame's beginning, with all of its header. */
function decodeFrame<Header>(start: Buffer, rest: Buffer[] = []): Frame<Header> {
  const header = JSON.parse(start.toString('utf8', PREFIX, headerEnd(start))) as Header;
  return { header, payload: [start.subarray(headerEnd(start)), ...rest] };
}

/** The parent's side: turns chunks into frames, without copying their payloads. */
export class FrameReader<Header> {
  private start: Buffer | undefined;
  private rest: Buffer[] = [];
  private missing = 0;

  constructor(private readonly onFrame: (frame: Frame<Header>) => void) {}

  push(chunk: Buffer): void {
    while (chunk.length > 0) {
      if (this.start && this.missing > 0) {
        this.rest.push(chunk.subarray(0, this.missing));
        this.missing -= chunk.length;
      } else {
        if (this.start) chunk = Buffer.concat([this.start, chunk]);
        this.start = chunk;
        if (chunk.length < PREFIX || chunk.length < headerEnd(chunk)) return;
        this.start = chunk.subarray(0, frameLength(chunk));
        this.missing = frameLength(chunk) - chunk.length;
      }
      if (this.missing > 0) return;

      const frame = decodeFrame<Header>(this.start, this.rest);
      chunk = chunk.subarray(chunk.length + this.missing);
      this.start = undefined;
      this.rest = [];
      this.onFrame(frame);
    }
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
