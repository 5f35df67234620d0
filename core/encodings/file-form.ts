import { isUtf8 } from 'node:buffer';
import { UTF16BE, UTF16LE, UTF8, type Codec } from './codecs.js';

/** How many bytes at the start of a file are examined for its encoding. */
export const HEAD_BYTES = 8192;

/** What the start of a file says about its encoding. */
export interface FileForm {
  /** `undefined` if nothing marks or names the encoding. */
  codec: Codec | undefined;
  /** The byte order mark that the file starts with, if any. It is not part of the text. */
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

export class BinaryFile extends Error {
  constructor() {
    super('is a binary file (it holds NUL bytes)');
  }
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
  if (!evident) throw new BinaryFile();
  return { codec: evident, bom, named };
}

/**
 * Whether bytes without a BOM are clearly UTF-16: they decode to no control characters, and their NULs are the high
 * bytes of spaces, digits and the like.
 */
function isEvidently(order: Codec, head: Buffer): boolean {
  if (head.length % 2 !== 0) return false;
  const text = order.decoder().write(head);
  if (/(?![\t\n\v\f\r])[\p{Cc}\p{Surrogate}]/u.test(text)) return false;

  const units = Array.from(text, (character) => character.charCodeAt(0));
  const highZeros = units.filter((unit) => unit < 0x100).length;
  const lowZeros = units.filter((unit) => unit % 0x100 === 0).length;
  return highZeros > 2 * lowZeros && highZeros >= units.length * (isByteText(head, text) ? 0.9 : 0.01);
}

/** Whether bytes look like 8-bit text. Such text with a few NULs in it would otherwise pass for Chinese in UTF-16. */
function isByteText(head: Buffer, asUtf16: string): boolean {
  const isControl = (byte: number): boolean =>
    byte > 0 && byte < 0x20 && ![0x09, 0x0a, 0x0c, 0x0d, 0x1b].includes(byte);
  if (head.some(isControl)) return false;
  const lineFeeds = head.filter((byte) => byte === 0x0a).length;
  const highBytes = head.filter((byte) => byte >= 0x80).length;
  return isUtf8(head) || highBytes < head.length / 10 || asUtf16.split('\n').length - 1 < lineFeeds / 2;
}
