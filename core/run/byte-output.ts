import { UTF8 } from '../encodings/codecs.js';
import type { Passage } from '../encodings/passage.js';
import type { TextSink } from '../functions/replace.js';
import type { Text } from '../pcre/binding.js';
import { PIECE_LENGTH, piecesOf } from '../pcre/pieces.js';

const BUFFER_BYTES = 131_072;
/** Up to this length, copying byte by byte is faster than calling Buffer.copy. */
const SHORT = 40;
const REMEMBERED_TEXTS = 64;

/** Buffers text as bytes. It writes UTF-8, unless `useEncodingOf` has given it a passage. */
export class ByteOutput implements TextSink {
  private readonly buffer = Buffer.allocUnsafeSlow(BUFFER_BYTES);
  private length = 0;
  private passage: Passage | undefined;
  /** Where the current subject starts in `passage`, the decoded part of the file, in UTF-16 code units. */
  offset = 0;
  /** A cache, because a replacement writes the same few texts again and again, and legacy encodings are slow. */
  private readonly encoded = new Map<string, Buffer>();

  /** The buffer that `emit` receives is valid only until it returns. */
  constructor(private readonly emit: (bytes: Buffer) => void) {}

  /** From now on, copied ranges are the passage's original bytes, and new text is written in its encoding. */
  useEncodingOf(passage: Passage | undefined): void {
    // For valid UTF-8 the default path gives the same bytes, and is faster.
    this.passage = passage?.decoding.codec === UTF8 && !passage.hasStrays ? undefined : passage;
    this.encoded.clear();
  }

  write(text: string): void {
    if (this.passage) return this.addBytes(this.encode(text, this.passage));
    if (text.length > 2 * PIECE_LENGTH) return this.copy(text, 0, text.length);
    if (this.length + 3 * text.length > BUFFER_BYTES) this.flush();
    const unit = text.charCodeAt(0);
    if (text.length === 1 && unit < 0x80) this.buffer[this.length++] = unit;
    else if (text !== '') this.length += this.buffer.write(text, this.length);
  }

  copy(subject: Text, start: number, end: number): void {
    if (this.passage) this.addBytes(this.passage.bytesOf(this.offset + start, this.offset + end));
    else if (typeof subject !== 'string') this.addBytes(subject, start, end);
    else if (end - start <= PIECE_LENGTH) this.write(subject.slice(start, end));
    else for (const piece of piecesOf(subject, start, end)) this.write(piece);
  }

  /**
   * Always copies into the buffer. `bytes` may be a mapped file, which could be truncated while a write is reading from
   * it.
   */
  addBytes(bytes: Buffer, start = 0, end = bytes.length): void {
    const { buffer } = this;
    if (end - start <= SHORT && this.length + SHORT <= BUFFER_BYTES) {
      let { length } = this;
      for (let at = start; at < end; at++) buffer[length++] = bytes[at] ?? 0;
      this.length = length;
      return;
    }
    for (let at = start; at < end;) {
      if (this.length === BUFFER_BYTES) this.flush();
      const count = bytes.copy(buffer, this.length, at, end);
      this.length += count;
      at += count;
    }
  }

  flush(): void {
    const { length } = this;
    this.length = 0;
    if (length > 0) this.emit(this.buffer.subarray(0, length));
  }

  /** Removes and returns the buffered bytes as a string. For a few bytes that is much faster than a flush. */
  takeAs(encoding: BufferEncoding): string {
    const text = this.buffer.toString(encoding, 0, this.length);
    this.length = 0;
    return text;
  }

  private encode(text: string, { decoding }: Passage): Buffer {
    const bytes = this.encoded.get(text) ?? decoding.codec.encode(text);
    if (this.encoded.size < REMEMBERED_TEXTS) this.encoded.set(text, bytes);
    return bytes;
  }
}
