import { isUtf8 } from 'node:buffer';
import { sliceText, type Text } from '../pcre/binding.js';
import { Utf8Cursor } from '../pcre/utf8.js';
import { decodeAll, UTF8, type Codec } from './codecs.js';
import { chooseDecoding, type Decoding } from './decoding.js';
import { detectForm, type FormHints } from './file-form.js';

const CHUNK_BYTES = 65_536;

/** Decoded text together with the bytes that it came from. A passage is a whole input, or a block of its lines. */
export class Passage {
  readonly text: Text;
  /** The bytes are UTF-8 with a few invalid ones (see stray-bytes.ts). */
  readonly hasStrays: boolean;
  private cursor: Utf8Cursor | undefined;
  private readonly counted = { units: 0, bytes: 0 };
  private unitStarts: Uint32Array | undefined;

  /** `text` stays a UTF-8 Buffer where possible, which saves time and memory. `asString` forces a string. */
  constructor(
    readonly bytes: Buffer,
    readonly decoding: Decoding,
    readonly asString: boolean,
  ) {
    const { codec, notice } = decoding;
    this.hasStrays = codec === UTF8 && (notice !== undefined || asString) && !isUtf8(bytes);
    if (asString || this.hasStrays || codec.locate) this.text = decodeAll(codec, bytes);
    else this.text = codec === UTF8 ? bytes : (toUtf8(codec, bytes) ?? decodeAll(codec, bytes));
  }

  /** The same bytes, read in another encoding. */
  readAs(codec: Codec): Passage {
    return new Passage(this.bytes, { codec, otherCandidates: [] }, true);
  }

  /** The original bytes of a range of the text. */
  bytesOf(start: number, end: number): Buffer {
    if (this.text === this.bytes) return this.bytes.subarray(start, end);
    // Encoding to UTF-8 gives the original bytes back, invalid ones included.
    if (this.decoding.codec === UTF8) return UTF8.encode(sliceText(this.text, start, end));
    return this.bytes.subarray(this.byteAt(start), this.byteAt(end));
  }

  /**
   * Turns an offset in the text into one in the bytes. If the text is a string decoded from UTF-8, offsets must come in
   * rising order.
   */
  byteAt(offset: number): number {
    const { text, decoding, counted } = this;
    const { codec } = decoding;
    if (codec === UTF8 && typeof text === 'string') {
      const passed = text.slice(counted.units, offset);
      counted.units = offset;
      return (counted.bytes += this.hasStrays ? UTF8.encode(passed).length : Buffer.byteLength(passed));
    }
    const unit = typeof text === 'string' ? offset : (this.cursor ??= new Utf8Cursor(text)).toUnits(offset);
    if (!codec.locate) return unit * (codec.unitBytes ?? 1);
    this.unitStarts ??= codec.locate(this.bytes, text.toString());
    return this.unitStarts[unit] ?? 0;
  }
}

/**
 * Converts to UTF-8, a chunk at a time. Returns `undefined` if the text has a lone surrogate, which UTF-8 cannot hold.
 */
function toUtf8(codec: Codec, bytes: Buffer): Buffer | undefined {
  // Allocating for the worst case is cheap: pages that are never written use no memory.
  const utf8 = Buffer.allocUnsafeSlow(3 * bytes.length);
  const decoder = codec.decoder();
  let length = 0;
  for (let start = 0; start < bytes.length + CHUNK_BYTES; start += CHUNK_BYTES) {
    const piece =
      start < bytes.length ? decoder.write(bytes.subarray(start, start + CHUNK_BYTES)) : decoder.end();
    if (/\p{Surrogate}/u.test(piece)) return undefined;
    length += utf8.write(piece, length, 3 * piece.length);
  }
  return utf8.subarray(0, length);
}

/** Decodes a whole file. Returns its text, the encoding's name, and a notice if the encoding had to be guessed. */
export function decodeFile(
  bytes: Buffer,
  hints?: FormHints,
): { text: string; encoding: string; notice?: string } {
  const form = detectForm(bytes, hints);
  const body = bytes.subarray(form.bom.length);
  const { codec, notice } = chooseDecoding(form, body);
  return { text: decodeAll(codec, body), encoding: codec.name, notice };
}
