import { readFully, readSome, writeFully } from '../files/blocking-io.js';
import { byteLength } from '../runtime/raw-json.js';

/**
 * A message between a worker and its parent: two lengths, a JSON header, and a payload of bytes. Node's IPC channel is
 * not used, because it would parse and copy every payload, and cannot be read with a blocking call.
 */
export interface Frame<Header> {
  header: Header;
  payload: Buffer[];
}

/** The file descriptor of the channel, in the worker. */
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

function decodeHeader<Header>(frame: Buffer): Header {
  return JSON.parse(frame.toString('utf8', PREFIX, headerEnd(frame))) as Header;
}

/** The parent's side: turns chunks into frames, without copying their payloads. */
export class FrameReader<Header> {
  /** The bytes so far of a frame whose header is incomplete. */
  private beginning: Buffer = Buffer.alloc(0);
  /** The frame whose payload is being received. `missing` bytes of it have yet to come. */
  private frame: Frame<Header> | undefined;
  private missing = 0;

  constructor(private readonly onFrame: (frame: Frame<Header>) => void) {}

  push(chunk: Buffer): void {
    while (chunk.length > 0) {
      if (!this.frame) chunk = this.takeHeader(chunk);
      if (this.frame) chunk = this.takePayload(this.frame, chunk);
    }
  }

  /** Starts a frame if its header is now complete. Returns the rest of the chunk. */
  private takeHeader(chunk: Buffer): Buffer {
    const bytes = this.beginning.length > 0 ? Buffer.concat([this.beginning, chunk]) : chunk;
    const isWhole = bytes.length >= PREFIX && bytes.length >= headerEnd(bytes);
    this.beginning = isWhole ? bytes.subarray(0, 0) : bytes;
    if (!isWhole) return bytes.subarray(0, 0);
    this.frame = { header: decodeHeader(bytes), payload: [] };
    this.missing = frameLength(bytes) - headerEnd(bytes);
    return bytes.subarray(headerEnd(bytes));
  }

  /** Delivers the frame if its payload is now complete. Returns the rest of the chunk. */
  private takePayload(frame: Frame<Header>, chunk: Buffer): Buffer {
    const taken = chunk.subarray(0, this.missing);
    if (taken.length > 0) frame.payload.push(taken);
    this.missing -= taken.length;
    if (this.missing === 0) {
      this.frame = undefined;
      this.onFrame(frame);
    }
    return chunk.subarray(taken.length);
  }
}

/** The worker's side. Its parent sends one frame at a time, and waits for the answer. */
export class BlockingChannel<Received, Sent> {
  private readonly buffer = Buffer.allocUnsafeSlow(SMALL_FRAME);

  /** The payload is valid until the next call. Returns `undefined` if the parent has gone. */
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
    if (readFully(CHANNEL_FD, frame, filled) < length) return undefined;
    return { header: decodeHeader(frame), payload: [frame.subarray(headerEnd(frame))] };
  }

  send(header: Sent, payload?: readonly Buffer[]): void {
    for (const chunk of encodeFrame(header, payload)) writeFully(CHANNEL_FD, chunk);
  }
}
