/** The little of RFC 6455, section 5.2, that the service and its own client write and read by themselves. */

export const OPCODE = { text: 1, close: 8, ping: 9, pong: 10 } as const;

const FINAL = 0x80;
const MASKED = 0x80;

/** A length takes 7, 16 or 64 bits. A client's frames must be masked; a mask of zeros leaves the bytes as they are. */
export function frameHeader(opcode: number, length: number, sender: 'client' | 'server'): Buffer {
  const lengthBytes = length < 126 ? 0 : length < 65_536 ? 2 : 8;
  const header = Buffer.alloc(2 + lengthBytes + (sender === 'client' ? 4 : 0));
  header[0] = FINAL | opcode;
  header[1] =
    (sender === 'client' ? MASKED : 0) | (lengthBytes === 0 ? length : lengthBytes === 2 ? 126 : 127);
  if (lengthBytes === 2) header.writeUInt16BE(length, 2);
  if (lengthBytes === 8) header.writeUInt32BE(length, 6);
  return header;
}

/** Reads the service's frames, which are never masked or fragmented. */
export class ServerFrameReader {
  private chunks: Buffer[] = [];
  private held = 0;
  /** No frame is whole until this many bytes are held. */
  private needed = 2;

  constructor(private readonly onFrame: (opcode: number, payload: Buffer) => void) {}

  push(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.held += chunk.length;
    if (this.held < this.needed) return;
    let bytes = this.chunks.length === 1 ? chunk : Buffer.concat(this.chunks);
    for (let frame = measure(bytes); (this.needed = frame.end) <= bytes.length; frame = measure(bytes)) {
      this.onFrame(bytes.readUInt8(0) & 0x0f, bytes.subarray(frame.start, frame.end));
      bytes = bytes.subarray(frame.end);
    }
    this.chunks = bytes.length > 0 ? [bytes] : [];
    this.held = bytes.length;
  }
}

/** Where the first frame's payload starts and ends. If its header is not whole, both are where that will end. */
function measure(bytes: Buffer): { start: number; end: number } {
  const short = (bytes[1] ?? 0) & 0x7f;
  const start = short < 126 ? 2 : short === 126 ? 4 : 10;
  if (bytes.length < start) return { start, end: start };
  return {
    start,
    end: start + (short < 126 ? short : short === 126 ? bytes.readUInt16BE(2) : bytes.readUInt32BE(6)),
  };
}
