import { isUtf8 } from 'node:buffer';
import { UTF16BE, UTF16LE, UTF8, WINDOWS_1252, type Codec, type Decoder } from './codecs.js';

/** How much of a file's beginning decides its form. */
export const HEAD_BYTES = 8192;

export const FALLBACK_NOTICE = 'is not valid UTF-8, and was read as Windows-1252';

export interface FileForm {
  codec: Codec;
  /** As it stands in the file; it is no part of the subject. */
  bom: Buffer;
  /** It is taken for UTF-8 only until bytes show otherwise. */
  guessed: boolean;
}

export interface FormHints {
  /** The encoding that the user named. */
  codec?: Codec;
  /** NUL is expected, so it is no sign of UTF-16 or of a binary file. */
  allowNul?: boolean;
  /** The form is known from an earlier reading. */
  form?: FileForm;
}

export function detectForm(bytes: Buffer, { codec, allowNul, form }: FormHints = {}): FileForm {
  if (form) return form;
  const head = bytes.subarray(0, HEAD_BYTES);
  const none = Buffer.alloc(0);
  const isUtf16 = codec === UTF16LE || codec === UTF16BE;
  const candidates = isUtf16 ? [UTF16LE, UTF16BE] : codec ? [codec] : [UTF8, UTF16LE, UTF16BE];
  const marked = candidates.find(({ bom }) => bom.length > 0 && bom.equals(head.subarray(0, bom.length)));

  if (!codec && /^(?:fffe0000|0000feff)/.test(head.toString('hex', 0, 4))) {
    throw new Error(`looks like UTF-32; read it with --encoding utf-32${head[0] === 0 ? 'be' : 'le'}`);
  }
  if (marked) return { codec: marked, bom: marked.bom, guessed: !codec && marked === UTF8 };
  if (codec) return { codec, bom: none, guessed: false };
  if (allowNul || !head.includes(0)) return { codec: UTF8, bom: none, guessed: true };

  const evident = [UTF16LE, UTF16BE].find((order) => isEvidently(order, head));
  if (!evident) throw new Error('is a binary file (it holds NUL bytes)');
  return { codec: evident, bom: none, guessed: false };
}

/** Text in UTF-16 has no control characters, and its NUL bytes are the high halves of spaces, digits and such. */
function isEvidently(order: Codec, head: Buffer): boolean {
  if (head.length % 2 !== 0) return false;
  const text = order.decoder().write(head);
  if (/(?![\t\n\v\f\r])[\p{Cc}\p{Surrogate}]/u.test(text)) return false;

  const units = Array.from(text, (character) => character.charCodeAt(0));
  const highZeros = units.filter((unit) => unit < 0x100).length;
  const lowZeros = units.filter((unit) => unit % 0x100 === 0).length;
  // NUL-separated ASCII names would pass for Chinese otherwise.
  const allAscii = head.every((byte) => byte === 0 || (byte >= 0x20 && byte < 0x7f));
  return highZeros > 2 * lowZeros && highZeros >= units.length * (allAscii ? 0.9 : 0.01);
}

/** The codec for a whole file, given its bytes after the byte-order mark. */
export function settleCodec(form: FileForm, body: Buffer): Codec {
  return form.guessed && !isUtf8(body) ? WINDOWS_1252 : form.codec;
}

/** A small file's text, and a notice if its encoding had to be guessed. */
export function decodeFile(bytes: Buffer): { text: string; notice?: string } {
  const form = detectForm(bytes);
  const body = bytes.subarray(form.bom.length);
  const codec = settleCodec(form, body);
  const decoder = codec.decoder();
  return {
    text: decoder.write(body) + decoder.end(),
    notice: codec === form.codec ? undefined : FALLBACK_NOTICE,
  };
}

/** For a stream, which cannot be checked beforehand: each line is UTF-8 if it can be, or else Windows-1252. */
export function lineByLineDecoder(onFallback: () => void): Decoder {
  let unfinished: Buffer[] = [];
  const decode = (bytes: Buffer): string => {
    if (isUtf8(bytes)) return bytes.toString();
    onFallback();
    return bytes.toString('latin1').replace(/[^\r\n\0]+/g, (latin1) => {
      const line = Buffer.from(latin1, 'latin1');
      return isUtf8(line) ? line.toString() : WINDOWS_1252.decoder().write(line);
    });
  };
  return {
    write(chunk) {
      const cut = 1 + chunk.findLastIndex((byte) => byte === 0x0a || byte === 0x0d || byte === 0);
      const lines = cut > 0 ? decode(Buffer.concat([...unfinished, chunk.subarray(0, cut)])) : '';
      if (cut > 0) unfinished = [];
      unfinished.push(Buffer.from(chunk.subarray(cut)));
      return lines;
    },
    end: () => decode(Buffer.concat(unfinished)),
  };
}
