import { isUtf8 } from 'node:buffer';
import { UTF16BE, UTF16LE, UTF8, type Codec } from './codecs.js';

/** How much of a file's beginning decides its form. */
export const HEAD_BYTES = 8192;

/** What the beginning of a file says about it. */
export interface FileForm {
  /** `undefined` if nothing marks or names the encoding. */
  codec: Codec | undefined;
  /** As it stands in the file; it is no part of the text. */
  bom: Buffer;
  /** The user named the encoding. */
  named: boolean;
}

export interface FormHints {
  /** The encoding that the user named. */
  codec?: Codec;
  /** NUL is expected, so it is no sign of UTF-16 or of a binary file. */
  allowNul?: boolean;
}

export function detectForm(bytes: Buffer, { codec, allowNul }: FormHints = {}): FileForm {
  const head = bytes.subarray(0, HEAD_BYTES);
  const named = codec !== undefined;
  if (!named && /^(?:fffe0000|0000feff)/.test(head.toString('hex', 0, 4))) {
    throw new Error(`looks like UTF-32; read it with --encoding utf-32${head[0] === 0 ? 'be' : 'le'}`);
  }
  const candidates = codec ? [codec, codec.reversed ?? codec] : [UTF8, UTF16LE, UTF16BE];
  const marked = candidates.find(({ bom }) => bom.length > 0 && bom.equals(head.subarray(0, bom.length)));
  if (marked) return { codec: marked, bom: marked.bom, named };

  const bom = Buffer.alloc(0);
  if (named || allowNul || !head.includes(0)) return { codec, bom, named };
  const evident = [UTF16LE, UTF16BE].find((order) => isEvidently(order, head));
  if (!evident) throw new Error('is a binary file (it holds NUL bytes)');
  return { codec: evident, bom, named };
}

/** Text in UTF-16 has no control characters, and its NUL bytes are the high halves of spaces, digits and such. */
function isEvidently(order: Codec, head: Buffer): boolean {
  if (head.length % 2 !== 0) return false;
  const text = order.decoder().write(head);
  if (/(?![\t\n\v\f\r])[\p{Cc}\p{Surrogate}]/u.test(text)) return false;

  const units = Array.from(text, (character) => character.charCodeAt(0));
  const highZeros = units.filter((unit) => unit < 0x100).length;
  const lowZeros = units.filter((unit) => unit % 0x100 === 0).length;
  return highZeros > 2 * lowZeros && highZeros >= units.length * (isByteText(head, text) ? 0.9 : 0.01);
}

/** Ordinary text with a few NUL bytes in it would pass for Chinese in UTF-16. */
function isByteText(head: Buffer, asUtf16: string): boolean {
  const isControl = (byte: number): boolean =>
    byte > 0 && byte < 0x20 && ![0x09, 0x0a, 0x0c, 0x0d, 0x1b].includes(byte);
  if (head.some(isControl)) return false;
  const lineFeeds = head.filter((byte) => byte === 0x0a).length;
  const highBytes = head.filter((byte) => byte >= 0x80).length;
  return isUtf8(head) || highBytes < head.length / 10 || asUtf16.split('\n').length - 1 < lineFeeds / 2;
}
