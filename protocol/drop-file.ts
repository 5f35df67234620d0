import { isUtf8 } from 'node:buffer';
import { XypcreError } from './errors.js';
import { LIMITS } from './limits.js';
import { encodeTokens, forEachLength } from './tokens.js';

/** Requests and answers in the drop folder: `xypcre1|`, the fields as a format 2 token list, and `|end`. */

export type DropEncoding = 'utf16le' | 'utf8';

const START = 'xypcre1|';
const END = '|end';
const TEXT_PARAMS = ['string', 'pattern', 'replace', 'sep', 'data'];
const MAX_FIELDS = 101;
const MAX_LENGTH_DIGITS = String(LIMITS.requestBytes).length;

export function dropEncoding(bytes: Buffer): DropEncoding {
  return bytes[0] === 0xff || bytes[1] === 0 ? 'utf16le' : 'utf8';
}

export function encodeDropFile(fields: string[], encoding: DropEncoding): Buffer {
  const bom = encoding === 'utf16le' ? '\ufeff' : '';
  return Buffer.from(bom + START + encodeTokens(fields, 2, '') + END, encoding);
}

function malformed(problem: string): XypcreError {
  return new XypcreError('parse_error', `the request file is malformed: ${problem}`);
}

/** Returns nothing for what may be the beginning of a file that is still being written. */
export function decodeDropFile(bytes: Buffer): string[] | undefined {
  if (bytes.length < 4) return undefined;
  const encoding = dropEncoding(bytes);
  const text = bytes.toString(encoding).replace(/^\ufeff/, '');
  if (!START.startsWith(text.slice(0, START.length))) throw malformed(`it must start with "${START}"`);

  const list = text.slice(START.length);
  const head = list.slice(0, MAX_FIELDS * (MAX_LENGTH_DIGITS + 1));
  const bar = head.indexOf('|');
  if (bar < 0 && head.length === list.length && /^[\d+]*$/.test(head)) return undefined;

  const fields: string[] = [];
  let at = bar + 1;
  if (bar <= 0 || !forEachLength(list, bar, (length) => fields.push(list.slice(at, (at += length))))) {
    throw malformed('the lengths of its fields must come next, as in "6+5|"');
  }

  const tail = list.slice(at);
  if (tail !== END && END.startsWith(tail)) return undefined;
  if (encoding === 'utf8' && !isUtf8(bytes)) throw malformed('it is neither UTF-16LE nor UTF-8');
  if (tail.trimEnd() !== END)
    throw malformed(`"${END}" must follow the last field; lengths count UTF-16 code units`);
  return fields;
}

/**
 * A request's fields are the method, and then the name and the value of each parameter. There is no null, so an
 * empty value takes the default, except where empty text means something.
 */
export function toDropRequest([method = '', ...pairs]: string[]): { method: string; params: object } {
  if (pairs.length % 2 !== 0) throw malformed('its last parameter has a name but no value');
  const entries = Array.from({ length: pairs.length / 2 }, (_, index): [string, string | null] => {
    const [name = '', value = ''] = pairs.slice(2 * index, 2 * index + 2);
    return [name, value === '' && !TEXT_PARAMS.includes(name) ? null : value];
  });
  return { method, params: Object.fromEntries(entries) };
}
