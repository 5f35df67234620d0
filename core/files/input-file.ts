import { isUtf8 } from 'node:buffer';
import { closeSync, fstatSync, openSync, type Stats } from 'node:fs';
import { MIB } from '../../protocol/limits.js';
import { readFully, readSome } from './blocking-io.js';
import { UTF8, type Codec } from './codecs.js';
import { detectForm, FALLBACK_NOTICE, HEAD_BYTES, lineByLineDecoder, settleCodec } from './file-form.js';
import type { FileForm, FormHints } from './file-form.js';
import { mapFile, type Mapping } from './map-file.js';

export const STANDARD_INPUT = '-';

const MAX_WHOLE_BYTES = 1000 * MIB;
const WORTH_MAPPING_BYTES = MIB;
const CHUNK_BYTES = 65_536;

export function inputName(path: string): string {
  return path === STANDARD_INPUT ? '(standard input)' : path;
}

export interface InputOptions extends FormHints {
  onNotice(notice: string): void;
  /** Wraps each read that may have to wait for another program or a person. */
  waitFor?: (read: () => number) => number;
}

/** A file or standard input, read once from start to end, in one piece or as a stream. */
export class InputFile {
  readonly stats: Stats;
  bytesRead = 0;
  private readonly fd: number;
  private mapping: Mapping | undefined;

  private constructor(
    private readonly path: string,
    private readonly options: InputOptions,
  ) {
    this.fd = path === STANDARD_INPUT ? 0 : openSync(path, 'r');
    this.stats = fstatSync(this.fd);
  }

  /** What is read is valid only until `read` returns. */
  static use<Result>(path: string, options: InputOptions, read: (input: InputFile) => Result): Result {
    const input = new InputFile(path, options);
    try {
      if (input.stats.isDirectory()) throw new Error('is a folder');
      return read(input);
    } finally {
      input.mapping?.unmap();
      if (path !== STANDARD_INPUT) closeSync(input.fd);
    }
  }

  /** All of the text: as UTF-8 bytes, unless it holds a lone surrogate, which only a string can. */
  whole(): string | Buffer {
    const bytes = this.readAll();
    const form = detectForm(bytes, this.options);
    const body = bytes.subarray(form.bom.length);
    const codec = settleCodec(form, body);
    if (codec !== form.codec) this.options.onNotice(FALLBACK_NOTICE);
    if (codec === UTF8 && (form.guessed || isUtf8(body))) return body;

    // Pages that are never written cost no memory.
    const utf8 = Buffer.allocUnsafeSlow(3 * body.length);
    let length = 0;
    for (const piece of decodeChunks(chunksOf(body), codec)) {
      if (/\p{Surrogate}/u.test(piece)) return Array.from(decodeChunks(chunksOf(body), codec)).join('');
      length += utf8.write(piece, length, 3 * piece.length);
    }
    return utf8.subarray(0, length);
  }

  /** The text in pieces, as it comes. */
  *pieces(): Generator<string> {
    const { form, chunks } = this.stream();
    let noticed = false;
    const onFallback = (): void => {
      if (!noticed) this.options.onNotice(FALLBACK_NOTICE);
      noticed = true;
    };
    yield* decodeChunks(chunks, form.guessed ? { decoder: () => lineByLineDecoder(onFallback) } : form.codec);
  }

  /** The form, and the bytes after the byte-order mark. A chunk is valid until the next. */
  stream(): { form: FileForm; chunks: Iterable<Buffer> } {
    const buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
    let filled = 0;
    for (let count = -1; count !== 0 && !this.showsForm(buffer.subarray(0, filled)); filled += count) {
      count = this.read(buffer, filled);
    }

    const form = detectForm(buffer.subarray(0, filled), this.options);
    const read = (): number => this.read(buffer, 0);
    function* chunks(): Generator<Buffer> {
      yield buffer.subarray(form.bom.length, filled);
      for (let count = filled && read(); count > 0; count = read()) yield buffer.subarray(0, count);
    }
    return { form, chunks: chunks() };
  }

  /** A line from a live pipe must be answered at once, so one is enough, unless it ends in half a UTF-16 unit. */
  private showsForm(head: Buffer): boolean {
    if (head.length >= HEAD_BYTES) return true;
    if (!head.includes(0)) return head.includes(0x0a) || head.includes(0x0d);
    return this.options.allowNul === true || (head.length % 2 === 0 && head.includes(0x0a));
  }

  private readAll(): Buffer {
    const tooLarge = (): Error =>
      new Error(`is over ${MAX_WHOLE_BYTES / MIB} MiB; use --lines, which streams`);
    if (this.stats.size > MAX_WHOLE_BYTES) throw tooLarge();
    // Standard input may have been read in part already.
    const mappable =
      this.path !== STANDARD_INPUT && this.stats.isFile() && this.stats.size >= WORTH_MAPPING_BYTES;
    this.mapping = mappable ? mapFile(this.fd, this.stats.size) : undefined;
    this.bytesRead = this.stats.size;
    if (this.mapping) return this.mapping.bytes;

    let buffer = Buffer.allocUnsafeSlow(this.stats.isFile() ? this.stats.size + CHUNK_BYTES : 64 * MIB);
    let filled = 0;
    for (;;) {
      filled = this.waiting(() => readFully(this.fd, buffer, filled));
      this.bytesRead = filled;
      if (filled < buffer.length) return buffer.subarray(0, filled);
      if (filled > MAX_WHOLE_BYTES) throw tooLarge();
      const larger = Buffer.allocUnsafeSlow(Math.min(4 * filled, MAX_WHOLE_BYTES + 1));
      buffer.copy(larger);
      buffer = larger;
    }
  }

  private read(into: Buffer, offset: number): number {
    const count = this.waiting(() => readSome(this.fd, into, offset));
    this.bytesRead += count;
    return count;
  }

  private waiting(read: () => number): number {
    return this.stats.isFile() || !this.options.waitFor ? read() : this.options.waitFor(read);
  }
}

function* chunksOf(bytes: Buffer): Generator<Buffer> {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES)
    yield bytes.subarray(start, start + CHUNK_BYTES);
}

function* decodeChunks(chunks: Iterable<Buffer>, codec: Pick<Codec, 'decoder'>): Generator<string> {
  const decoder = codec.decoder();
  for (const chunk of chunks) yield decoder.write(chunk);
  yield decoder.end();
}
