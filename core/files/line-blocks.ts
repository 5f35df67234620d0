import { UTF8 } from '../encodings/codecs.js';
import { detectForm, HEAD_BYTES, type FileForm, type FormHints } from '../encodings/file-form.js';
import type { ByteSource } from './byte-source.js';

const CHUNK_BYTES = 65_536;

/** Cuts a stream of bytes into blocks of whole lines, or of whole NUL-ended records, without decoding it. */
export class LineBlocks {
  readonly form: FileForm;
  private buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  private filled = 0;
  private ended = false;

  constructor(
    private readonly source: ByteSource,
    hints: FormHints,
    private readonly nulEnded: boolean,
  ) {
    while (!this.ended && !showsForm(this.buffer.subarray(0, this.filled), hints)) this.readMore();
    this.form = detectForm(this.buffer.subarray(0, this.filled), hints);
    this.drop(this.form.bom.length);
  }

  /** A block is valid until the next is asked for. */
  *[Symbol.iterator](): Generator<Buffer> {
    const codec = this.form.codec ?? UTF8;
    const [lf, cr] = [codec.encode(this.nulEnded ? '\0' : '\n'), codec.encode('\r')];
    for (let searched = 0; !this.ended; this.readMore()) {
      // Never cut after a CR at the very end of the buffer: its LF may be in the next chunk.
      const afterCr = this.nulEnded ? 0 : this.endOfLast(cr, searched, this.filled - cr.length);
      const cut = Math.max(this.endOfLast(lf, searched, this.filled), afterCr);
      if (cut > 0) yield this.buffer.subarray(0, cut);
      this.drop(cut);
      searched = Math.max(this.filled - (this.filled % lf.length) - cr.length, 0);
    }
    if (this.filled > 0) yield this.buffer.subarray(0, this.filled);
  }

  /**
   * The offset after the last `terminator` between `from` and `to`, or 0 if there is none. In UTF-16 it must start at
   * an even offset.
   */
  private endOfLast(terminator: Buffer, from: number, to: number): number {
    const range = this.buffer.subarray(from, Math.max(to, from));
    for (
      let at = range.lastIndexOf(terminator);
      at >= 0;
      at = at === 0 ? -1 : range.lastIndexOf(terminator, at - 1)
    ) {
      if (at % terminator.length === 0) return from + at + terminator.length;
    }
    return 0;
  }

  private readMore(): void {
    if (this.filled === this.buffer.length) this.buffer = Buffer.concat([this.buffer], 2 * this.filled);
    const count = this.source.read(this.buffer, this.filled);
    this.filled += count;
    this.ended = count === 0;
  }

  private drop(count: number): void {
    if (count > 0) this.filled = this.buffer.copy(this.buffer, 0, count, this.filled);
  }
}

/**
 * Whether enough has been read to detect the encoding. A line from a live pipe must be answered at once, so one line is
 * enough, unless it ends in half a UTF-16 code unit.
 */
function showsForm(head: Buffer, { allowNul }: FormHints): boolean {
  if (head.length >= HEAD_BYTES) return true;
  if (!head.includes(0)) return head.includes(0x0a) || head.includes(0x0d);
  return allowNul === true || (head.length % 2 === 0 && head.includes(0x0a));
}
