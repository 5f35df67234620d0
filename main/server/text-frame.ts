import type { Socket } from 'node:net';
import { byteLength } from '../../protocol/raw-json.js';

const FINAL_TEXT_FRAME = 0x81;

/** RFC 6455, section 5.2: a length takes 7, 16 or 64 bits, and a server does not mask. */
function frameHeader(length: number): Buffer {
  if (length < 126) return Buffer.from([FINAL_TEXT_FRAME, length]);
  if (length < 65_536) return Buffer.from([FINAL_TEXT_FRAME, 126, length >> 8, length & 0xff]);
  const header = Buffer.from([FINAL_TEXT_FRAME, 127, 0, 0, 0, 0, 0, 0, 0, 0]);
  header.writeUInt32BE(length, 6);
  return header;
}

/**
 * Sends chunks as one WebSocket frame. ws would need them joined, which copies a large reply, or sent as
 * fragments, which simple clients handle badly. Without compression ws queues nothing, so the two cannot mix.
 */
export function writeTextFrame(socket: Socket, chunks: readonly Buffer[], onWritten: () => void): void {
  const length = byteLength(chunks);
  const parts = [frameHeader(length), ...chunks];
  if (length < 65_536) return void socket.write(Buffer.concat(parts), onWritten);
  socket.cork();
  parts.forEach((part, index) => socket.write(part, index === chunks.length ? onWritten : undefined));
  socket.uncork();
}
