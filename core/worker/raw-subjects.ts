import { unwrap } from '../../protocol/values.js';
import type { Text } from '../pcre/binding.js';
import { RawJson } from '../runtime/raw-json.js';
import type { Subject } from './messages.js';

/**
 * Reads the subjects of a large request as Buffers, without making strings: a JSON string without escapes is already
 * valid UTF-8. The service has checked that the JSON is UTF-8, and is a string or a list of strings.
 */

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const LETTER_U = 0x75;
const SINGLE_ESCAPES = new Map(
  Array.from('"\\/bfnrt', (letter) => [
    letter.charCodeAt(0),
    (JSON.parse(`"\\${letter}"`) as string).charCodeAt(0),
  ]),
);
const UNICODE_ESCAPES = /^(?:\\u(?!d[89a-f])[\da-f]{4}|\\ud[89ab][\da-f]{2}\\ud[c-f][\da-f]{2})+/i;

/** A call's subjects as a list of strings. `each` is the separator of a subject that is really a list. */
export function subjectsOf(subject: Subject, each: string | undefined): string[] {
  const given = [unwrap(subject) as string | string[]].flat();
  return each === undefined ? given : given.flatMap((list) => list.split(each));
}

export function forEachString(json: Buffer, visit: (subject: Text) => void): void {
  for (let start = 0; start < json.length; start++) {
    if (json[start] !== QUOTE) continue;
    let end = start + 1;
    let plain = true;
    for (let byte = json[end] ?? QUOTE; byte !== QUOTE; byte = json[++end] ?? QUOTE) {
      if (byte === BACKSLASH) end++;
      if (byte === BACKSLASH || byte < 0x20) plain = false;
    }
    const inside = json.subarray(start + 1, end);
    visit(
      plain ? inside : (unescape(inside) ?? (new RawJson([json.subarray(start, end + 1)]).parse() as string)),
    );
    start = end;
  }
}

/**
 * Resolves the escapes in a JSON string. Returns `undefined` for invalid JSON, and for a lone surrogate, which UTF-8
 * cannot hold.
 */
function unescape(inside: Buffer): Buffer | undefined {
  const text = Buffer.allocUnsafe(inside.length);
  let length = 0;
  for (let at = 0; at < inside.length;) {
    const byte = inside[at] ?? 0;
    if (byte < 0x20) return undefined;
    if (byte !== BACKSLASH) {
      text[length++] = byte;
      at++;
    } else if (inside[at + 1] === LETTER_U) {
      const [escapes] = UNICODE_ESCAPES.exec(inside.toString('latin1', at, at + 120)) ?? [];
      if (escapes === undefined) return undefined;
      length += text.write(JSON.parse(`"${escapes}"`) as string, length);
      at += escapes.length;
    } else {
      const unescaped = SINGLE_ESCAPES.get(inside[at + 1] ?? 0);
      if (unescaped === undefined) return undefined;
      text[length++] = unescaped;
      at += 2;
    }
  }
  return text.subarray(0, length);
}
