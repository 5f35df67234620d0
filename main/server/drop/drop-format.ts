import { isUtf8 } from 'node:buffer';
import { encodeTokens, forEachLength } from '../../../core/functions/token-formats.js';
import { isContinuation } from '../../../core/pcre/utf8.js';
import { BYTES_PER_YIELD, type Yielding } from '../../../core/runtime/yielding.js';
import { XypcreError } from '../../../protocol/errors.js';
import { LIMITS } from '../../../protocol/limits.js';

/** Requests and answers in the drop folder: `xypcre1|`, the fields as a format 2 token list, and `|end`. */

export type DropEncoding = 'utf16le' | 'utf8';

export const START = 'xypcre1|';
export const END = '|end';
const MAX_FIELDS = 101;
const HEAD_UNITS = START.length + MAX_FIELDS * (String(LIMITS.requestBytes).length + 1);
const TAIL_BYTES = 1024;

export function dropEncoding(bytes: Buffer): DropEncoding {
  return bytes[0] === 0xff || bytes[1] === 0 ? 'utf16le' : 'utf8';
}

export function byteOrderMark(encoding: DropEncoding): string {
  return encoding === 'utf16le' ? '\ufeff' : '';
}

export function encodeDropFile(fields: string[], encoding: DropEncoding): Buffer {
  return Buffer.from(byteOrderMark(encoding) + START + encodeTokens(fields, 2, '') + END, encoding);
}

export function malformed(problem: string): XypcreError {
  return new XypcreError('parse_error', `the request file is malformed: ${problem}`);
}

/** The bytes of each field, or `undefined` if the file looks incomplete, as it may still be being written. */
export function* splitFields(bytes: Buffer): Yielding<Buffer[] | undefined> {
  const encoding = dropEncoding(bytes);
  const head = readHead(bytes, encoding);
  if (!head) return undefined;
  if (encoding === 'utf8' && !isUtf8(withoutLastCharacter(bytes)))
    throw malformed('it is neither UTF-16LE nor UTF-8');

  const fields: Buffer[] = [];
  let at = head.end;
  for (const units of head.lengths) {
    const end = encoding === 'utf16le' ? at + 2 * units : yield* skipUnits(bytes, at, units);
    fields.push(bytes.subarray(at, end));
    at = end;
  }
  const tail = bytes.toString(encoding, at, at + TAIL_BYTES);
  if (tail !== END && END.startsWith(tail)) return undefined;
  if (tail.trimEnd() !== END)
    throw malformed(`"${END}" must follow the last field; lengths count UTF-16 code units`);
  return fields;
}

/** The fields' lengths, and the byte at which the first field starts. `undefined` if they are not all there yet. */
function readHead(bytes: Buffer, encoding: DropEncoding): { lengths: number[]; end: number } | undefined {
  if (bytes.length < 4) return undefined;
  const marked = bytes.toString(encoding, 0, 2 * HEAD_UNITS);
  const text = marked.replace(/^\ufeff/, '').slice(0, HEAD_UNITS);
  if (!START.startsWith(text.slice(0, START.length))) throw malformed(`it must start with "${START}"`);

  const list = text.slice(START.length);
  const bar = list.indexOf('|');
  if (bar < 0 && bytes.length < 2 * HEAD_UNITS && /^[\d+]*$/.test(list)) return undefined;
  const lengths: number[] = [];
  if (bar <= 0 || !forEachLength(list, bar, (length) => lengths.push(length))) {
    throw malformed('the lengths of its fields must come next, as in "6+5|"');
  }
  return {
    lengths,
    end: Buffer.byteLength(marked.slice(0, marked.indexOf(START) + START.length + bar + 1), encoding),
  };
}

/** A file that is still being written may end in the middle of a character. */
function withoutLastCharacter(bytes: Buffer): Buffer {
  let end = bytes.length - 1;
  while (end > bytes.length - 4 && isContinuation(bytes[end])) end--;
  return (bytes[end] ?? 0) < 0x80 ? bytes : bytes.subarray(0, end);
}

/** The offset at which UTF-8 text ends, if it starts at `at` and is `units` UTF-16 code units long. */
function* skipUnits(bytes: Buffer, at: number, units: number): Yielding<number> {
  while (units > 0 && at < bytes.length) {
    for (const stop = Math.min(at + BYTES_PER_YIELD, bytes.length); units > 0 && at < stop;) {
      const lead = bytes[at] ?? 0;
      at += lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
      units -= lead < 0xf0 ? 1 : 2;
    }
    if (units > 0) yield;
  }
  return at;
}
