import { StringDecoder } from 'node:string_decoder';
import { toReportedError } from '../../../core/log/log.js';
import { asJson, RawJson } from '../../../core/runtime/raw-json.js';
import { BYTES_PER_YIELD, type Yielding } from '../../../core/runtime/yielding.js';
import { byteOrderMark, encodeDropFile, END, malformed, START, type DropEncoding } from './drop-format.js';

/**
 * Converts between the fields of a drop file and a call. Large texts are converted a piece at a time, and stay off the
 * heap.
 */

const TEXT_PARAMS = ['string', 'pattern', 'replace', 'sep', 'data'];
const LARGE_BYTES = 16_384;
const NAME_BYTES = 400;
const [QUOTE, BACKSLASH, LETTER_U] = [0x22, 0x5c, 0x75];

/**
 * A request's fields are the method, and then each parameter's name and value. The format has no null, so an empty
 * value means the default, except for the TEXT_PARAMS.
 */
export function* toCall(
  [method, ...pairs]: Buffer[],
  encoding: DropEncoding,
): Yielding<{ method: string; params: object }> {
  if (pairs.length % 2 !== 0) throw malformed('its last parameter has a name but no value');
  const nameIn = (field: Buffer | undefined): string => field?.toString(encoding, 0, NAME_BYTES) ?? '';
  const entries: [string, unknown][] = [];
  for (let index = 0; index < pairs.length; index += 2) {
    const [name, value = Buffer.alloc(0)] = [nameIn(pairs[index]), pairs[index + 1]];
    if (value.length >= LARGE_BYTES) entries.push([name, yield* toRawJson(value, encoding)]);
    else
      entries.push([
        name,
        value.length === 0 && !TEXT_PARAMS.includes(name) ? null : value.toString(encoding),
      ]);
  }
  return { method: nameIn(method), params: Object.fromEntries(entries) };
}

function* toRawJson(text: Buffer, encoding: DropEncoding): Yielding<RawJson> {
  // The decoder holds back a character that a piece has cut in two.
  const decoder = new StringDecoder(encoding);
  const escaped = (piece: string): Buffer => Buffer.from(JSON.stringify(piece).slice(1, -1));
  const chunks: Buffer[] = [Buffer.of(QUOTE)];
  for (let at = 0; at < text.length; at += BYTES_PER_YIELD) {
    chunks.push(escaped(decoder.write(text.subarray(at, at + BYTES_PER_YIELD))));
    yield;
  }
  return new RawJson([...chunks, escaped(decoder.end()), Buffer.of(QUOTE)]);
}

/** The answer file's content, in chunks. A result that is not a string is written as JSON. */
export function* resultFile(result: unknown, encoding: DropEncoding): Yielding<Buffer[]> {
  const json = asJson(result).joined();
  const isString = json[0] === QUOTE;
  const body = isString ? json.subarray(1, -1) : json;
  const chunks: Buffer[] = [];
  let units = 0;
  for (let at = 0; at < body.length;) {
    if (at > 0) yield;
    const piece = body.toString('utf8', at, (at = pieceEnd(body, at)));
    const text = isString ? (JSON.parse(`"${piece}"`) as string) : piece;
    units += text.length;
    chunks.push(Buffer.from(text, encoding));
  }
  return [
    Buffer.from(`${byteOrderMark(encoding)}${START}2+${units}|ok`, encoding),
    ...chunks,
    Buffer.from(END, encoding),
  ];
}

/** An offset about BYTES_PER_YIELD after `at` that does not split an escape or a character. */
function pieceEnd(json: Buffer, at: number): number {
  if (json.length - at <= BYTES_PER_YIELD) return json.length;
  for (const stop = at + BYTES_PER_YIELD; at < stop;)
    at += json[at] !== BACKSLASH ? 1 : json[at + 1] === LETTER_U ? 6 : 2;
  while (((json[at] ?? 0) & 0xc0) === 0x80) at++;
  return at;
}

export function errorFile(error: unknown, encoding: DropEncoding): Buffer[] {
  const { kind, message, details } = toReportedError(error);
  return [encodeDropFile(['error', message, kind, String(details.offset ?? '')], encoding)];
}
