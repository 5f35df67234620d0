import { resultTooLarge } from '../../protocol/errors.js';
import { LIMITS } from '../../protocol/limits.js';
import type { TextSink } from '../functions/replace.js';
import type { Text } from '../pcre/binding.js';
import { piecesOf } from '../pcre/pieces.js';

const FIRST_CHUNK_BYTES = 512;
const MAX_CHUNK_BYTES = 262_144;
/** Up to this length, copying character by character is faster than calling Buffer.write. */
const SHORT = 48;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
/** The JSON form of each byte from 0 to the backslash. */
const ESCAPES = Array.from({ length: BACKSLASH + 1 }, (_, code) =>
  JSON.stringify(String.fromCharCode(code)).slice(1, -1),
);

export function checkResultSize(size: number): void {
  if (size > LIMITS.resultBytes) throw resultTooLarge();
}

function needsEscape(code: number): boolean {
  return code < 0x20 || code === QUOTE || code === BACKSLASH;
}

/**
 * Writes a result as JSON in UTF-8, straight into Buffers. A large result then takes no heap, and one over the limit is
 * refused as soon as it reaches it. The `TextSink` methods write the inside of a JSON string.
 */
export class ResultJson implements TextSink {
  private readonly chunks: Buffer[] = [];
  private chunk = Buffer.allocUnsafe(FIRST_CHUNK_BYTES);
  private filled = 0;
  private bytes = 0;

  /** Adds JSON text as it is. */
  raw(json: string): void {
    this.reserve(3 * json.length);
    if (json.length === 1 && json < '\x80') this.chunk[this.filled++] = json.charCodeAt(0);
    else this.filled += this.chunk.write(json, this.filled);
  }

  write(text: string): void {
    this.copy(text, 0, text.length);
  }

  copy(subject: Text, start: number, end: number): void {
    if (typeof subject !== 'string') return this.copyBytes(subject, start, end);
    if (end - start <= SHORT) {
      this.reserve(SHORT);
      for (; start < end; start++) {
        const code = subject.charCodeAt(start);
        if (code >= 0x80 || needsEscape(code)) break;
        this.chunk[this.filled++] = code;
      }
    }
    if (start < end)
      for (const piece of piecesOf(subject, start, end)) this.raw(JSON.stringify(piece).slice(1, -1));
  }

  finish(): Buffer[] {
    this.closeChunk();
    return this.chunks;
  }

  private copyBytes(subject: Buffer, start: number, end: number): void {
    for (let at = start; at < end;) {
      this.reserve(SHORT);
      const { chunk } = this;
      let { filled } = this;
      // The longest escape has six bytes.
      for (const stop = Math.min(end, at + Math.floor((chunk.length - filled) / 6)); at < stop; at++) {
        const byte = subject[at] ?? 0;
        const escape = needsEscape(byte) ? ESCAPES[byte] : undefined;
        if (escape === undefined) chunk[filled++] = byte;
        else for (let index = 0; index < escape.length; index++) chunk[filled++] = escape.charCodeAt(index);
      }
      this.filled = filled;
    }
  }

  private reserve(bytes: number): void {
    if (this.filled + bytes <= this.chunk.length) return;
    this.closeChunk();
    this.chunk = Buffer.allocUnsafe(Math.max(Math.min(4 * this.chunk.length, MAX_CHUNK_BYTES), bytes));
  }

  private closeChunk(): void {
    checkResultSize((this.bytes += this.filled));
    this.chunks.push(this.chunk.subarray(0, this.filled));
    this.filled = 0;
  }
}
