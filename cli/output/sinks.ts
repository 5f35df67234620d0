import type { Codec } from '../../core/files/codecs.js';
import type { TextSink } from '../../core/functions/replace.js';
import type { Text } from '../../core/pcre/binding.js';
import { PIECE_LENGTH, piecesOf } from '../../core/pcre/pieces.js';

const BUFFER_BYTES = 131_072;
/** Up to this length a loop is faster than a call into Node. */
const SHORT = 40;

export interface Output extends TextSink {
  flush(): void;
}

/** Buffered UTF-8. A UTF-8 subject's bytes go through as they are. */
export class Utf8Output implements Output {
  private readonly buffer = Buffer.allocUnsafeSlow(BUFFER_BYTES);
  private length = 0;

  constructor(private readonly emit: (bytes: Buffer) => void) {}

  write(text: string): void {
    if (text.length > 2 * PIECE_LENGTH) return this.copy(text, 0, text.length);
    if (this.length + 3 * text.length > BUFFER_BYTES) this.flush();
    const unit = text.charCodeAt(0);
    if (text.length === 1 && unit < 0x80) this.buffer[this.length++] = unit;
    else if (text !== '') this.length += this.buffer.write(text, this.length);
  }

  copy(subject: Text, start: number, end: number): void {
    if (typeof subject === 'string') {
      if (end - start <= PIECE_LENGTH) this.write(subject.slice(start, end));
      else for (const piece of piecesOf(subject, start, end)) this.write(piece);
      return;
    }
    if (this.length + end - start > BUFFER_BYTES) this.flush();
    if (end - start > BUFFER_BYTES) {
      this.emit(subject.subarray(start, end));
    } else if (end - start > SHORT) {
      this.length += subject.copy(this.buffer, this.length, start, end);
    } else {
      const { buffer } = this;
      let { length } = this;
      for (let at = start; at < end; at++) buffer[length++] = subject[at] ?? 0;
      this.length = length;
    }
  }

  flush(): void {
    const { length } = this;
    this.length = 0;
    if (length > 0) this.emit(this.buffer.subarray(0, length));
  }
}

/** Buffered output in any other encoding. */
export class EncodedOutput implements Output {
  private pending = '';

  constructor(
    private readonly codec: Codec,
    private readonly emit: (bytes: Buffer) => void,
  ) {}

  write(text: string): void {
    this.pending += text;
    if (this.pending.length >= PIECE_LENGTH) this.flush();
  }

  copy(subject: Text, start: number, end: number): void {
    for (const piece of piecesOf(subject, start, end)) this.write(piece);
  }

  flush(): void {
    this.emit(this.codec.encode(this.pending));
    this.pending = '';
  }
}
