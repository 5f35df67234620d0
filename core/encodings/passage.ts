import { isUtf8 } from 'node:buffer';
import { sliceText, type Text } from '../pcre/binding.js';
import { Utf8Cursor } from '../pcre/utf8.js';
import { decodeAll, UTF8, type Codec } from './codecs.js';
import { chooseDecoding, type Decoding } from './decoding.js';
import { detectForm, type FormHints } from './file-form.js';

const CHUNK_BYTES = 65_536;

/** Decoded text that knows which bytes each part of it came from. It is a whole input, or some of its lines. */
export class Passage {
  readonly text: Text;
  /** The text is UTF-8 but for some stray bytes. */
  readonly hasStrays: boolean;
  private cursor: Utf8Cursor | undefined;
  private readonly counted = { units: 0, bytes: 0 };
  private unitStarts: Uint32Array | undefined;

  /** Unless `asString` is set, the text is UTF-8 bytes where it can be, which saves time and memory. */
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

  /** The very bytes that a range of the text was read from. */
  bytesOf(start: number, end: number): Buffer {
    if (this.text === this.bytes) return this.bytes.subarray(start, end);
    // In UTF-8 a text has one spelling only, stray bytes included.
    if (this.decoding.codec === UTF8) return UTF8.encode(sliceText(this.text, start, end));
    return this.bytes.subarray(this.byteAt(start), this.byteAt(end));
  }

  /** Where in the bytes a place in the text lies. For a string in UTF-8, the places must be asked for in order. */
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

/** Converts a chunk at a time. Returns `undefined` for text with a lone surrogate, which UTF-8 cannot hold. */
function toUtf8(codec: Codec, bytes: Buffer): Buffer | undefined {
  // Pages that are never written cost no memory.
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

/** The text of a file that is in memory, with its encoding's name, and a notice if that had to be guessed. */
export function decodeFile(
  bytes: Buffer,
  hints?: FormHints,
): { text: string; encoding: string; notice?: string } {
  const form = detectForm(bytes, hints);
  const body = bytes.subarray(form.bom.length);
  const { codec, notice } = chooseDecoding(form, body);
  return { text: decodeAll(codec, body), encoding: codec.name, notice };
}
