import { isUtf8 } from 'node:buffer';

/**
 * A stray is a byte that is not part of any valid UTF-8 character. It is decoded as the lone surrogate U+DC00 plus its
 * value. The engines match a lone surrogate as U+FFFD but return it unchanged, so the byte is never lost.
 */

const STRAY_BASE = 0xdc00;
const STRAYS = /[\udc80-\udcff]/gu;

/** The length in bytes of the character at `at`, or 0 if the byte there is a stray. */
function characterLength(bytes: Buffer, at: number): number {
  const lead = bytes[at] ?? 0;
  if (lead < 0x80) return 1;
  const length = lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // These bounds on the second byte rule out overlong forms, surrogates, and all beyond U+10FFFF.
  const second = bytes[at + 1] ?? 0;
  if (second < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80)) return 0;
  if (second > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf)) return 0;
  for (let index = 2; index < length; index++) if (((bytes[at + index] ?? 0) & 0xc0) !== 0x80) return 0;
  return length;
}

export function decodeKeepingStrays(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let text = '';
  let copied = 0;
  for (let at = 0; at < bytes.length;) {
    const length = characterLength(bytes, at);
    if (length === 0)
      text += bytes.toString('utf8', copied, at) + String.fromCharCode(STRAY_BASE + (bytes[at] ?? 0));
    at += length || 1;
    if (length === 0) copied = at;
  }
  return text + bytes.toString('utf8', copied);
}

export function hasStrays(text: string): boolean {
  return text.search(STRAYS) >= 0;
}

export function encodeRestoringStrays(text: string): Buffer {
  const parts: Buffer[] = [];
  let copied = 0;
  for (const { index } of text.matchAll(STRAYS)) {
    parts.push(Buffer.from(text.slice(copied, index)), Buffer.of(text.charCodeAt(index) - STRAY_BASE));
    copied = index + 1;
  }
  return copied === 0 ? Buffer.from(text) : Buffer.concat([...parts, Buffer.from(text.slice(copied))]);
}

export interface Utf8Counts {
  strayBytes: number;
  /** Runs of consecutive strays. A truncated character counts as one run. */
  strayRuns: number;
  /** Valid non-ASCII characters with no stray next to them. Text in other encodings has few of those by chance. */
  validCharacters: number;
}

export function countUtf8(bytes: Buffer): Utf8Counts {
  const counts = { strayBytes: 0, strayRuns: 0, validCharacters: 0 };
  let before: 'ascii' | 'valid' | 'stray' = 'ascii';
  for (let at = 0; at < bytes.length;) {
    const length = characterLength(bytes, at);
    if (length === 0) {
      counts.strayBytes++;
      if (before !== 'stray') counts.strayRuns++;
      if (before === 'valid') counts.validCharacters--;
    }
    const isValid: boolean = length > 1 && before !== 'stray';
    if (isValid) counts.validCharacters++;
    before = length === 0 ? 'stray' : isValid ? 'valid' : 'ascii';
    at += length || 1;
  }
  return counts;
}
