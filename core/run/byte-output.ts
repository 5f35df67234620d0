import { UTF8 } from '../encodings/codecs.js';
import type { Passage } from '../encodings/passage.js';
import type { TextSink } from '../functions/replace.js';
import type { Text } from '../pcre/binding.js';
import { PIECE_LENGTH, piecesOf } from '../pcre/pieces.js';

const BUFFER_BYTES = 131_072;
/** Up to this length a loop is faster than a call into Node. */
const SHORT = 40;
const REMEMBERED_TEXTS = 64;

/** Turns text into buffered bytes: UTF-8, unless it is told to keep to the bytes of a passage. */
export class ByteOutput implements TextSink {
  private readonly buffer = Buffer.allocUnsafeSlow(BUFFER_BYTES);
  private length = 0;
  private passage: Passage | undefined;
  /** Where the subject starts in the passage. */
  offset = 0;
  /** The same few texts are written again and again, and encoding is slow. */
  private readonly encoded = new Map<string, Buffer>();

  /** What `emit` is given is valid only until it returns. */
  constructor(private readonly emit: (bytes: Buffer) => void) {}

  /** From here on, what is copied from a subject is the passage's own bytes, and new text is in its encoding. */
  keepTo(passage: Passage | undefined): void {
    // Valid UTF-8 comes out the same either way, and this way is quicker.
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

  /** Everything goes through the buffer: a mapped file may be cut short while the system is writing from it. */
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

  /** Takes out what has not been emitted yet, as a text. For a few bytes that is far quicker than a flush. */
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
