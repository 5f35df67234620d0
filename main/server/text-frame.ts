import type { Socket } from 'node:net';
import { byteLength } from '../../core/runtime/raw-json.js';

const FINAL_TEXT = 0x81;

/**
 * Sends chunks as one WebSocket frame, bypassing ws. It would need them joined, which copies a large reply, or would
 * send fragments, which simple clients handle badly. Without compression ws queues nothing, so its frames and these
 * cannot interleave.
 */
export function writeTextFrame(socket: Socket, chunks: readonly Buffer[], onWritten: () => void): void {
  const length = byteLength(chunks);
  const whole = [frameHeader(length), ...chunks];
  const parts = length < 65_536 ? [Buffer.concat(whole)] : whole;
  socket.cork();
  parts.forEach((part, index) => socket.write(part, index === parts.length - 1 ? onWritten : undefined));
  socket.uncork();
}

/** RFC 6455, section 5.2: a length takes 7, 16 or 64 bits. */
function frameHeader(length: number): Buffer {
  if (length < 126) return Buffer.of(FINAL_TEXT, length);
  if (length < 65_536) return Buffer.of(FINAL_TEXT, 126, length >> 8, length & 0xff);
  const header = Buffer.concat([Buffer.of(FINAL_TEXT, 127)], 10);
  header.writeUInt32BE(length, 6);
  return header;
}
