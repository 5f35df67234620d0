import { isUtf8 } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import { listTooLong, XypcreError } from '../../protocol/errors.js';
import { LIMITS } from '../../protocol/limits.js';
import { RawJson } from '../../protocol/raw-json.js';

/** More than the longest pattern can take with every character escaped: what is larger can only be a subject. */
const LARGE_BYTES = 6 * LIMITS.patternLength + 1024;

const QUOTE = 0x22;
const COMMA = 0x2c;
const COLON = 0x3a;
const BACKSLASH = 0x5c;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

/**
 * Parses a request or a batch. A large one is skimmed first: that refuses it before JSON.parse could fill the
 * heap, and leaves each large subject as `RawJson`, for a worker to parse.
 */
export function parseBody(bytes: Buffer, largeBytes = LARGE_BYTES): unknown {
  if (!isUtf8(bytes)) throw new XypcreError('parse_error', 'the request is not UTF-8');
  const body = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  if (body.length < largeBytes) return parseJson(body.toString());

  const subjects = new Map<unknown, RawJson>();
  let outline = '';
  let copied = 0;
  for (const [start, end] of findLargeSubjects(body, largeBytes)) {
    const standIn = randomUUID();
    subjects.set(standIn, new RawJson([body.subarray(start, end)]));
    outline += `${body.toString('utf8', copied, start)}"${standIn}"`;
    copied = end;
  }

  const message = parseJson(outline + body.toString('utf8', copied));
  for (const request of Array.isArray(message) ? message : [message]) {
    const params = (request as { params?: Record<string, unknown> } | null)?.params;
    if (typeof params !== 'object' || params === null) continue;
    for (const [name, value] of Object.entries(params))
      if (subjects.has(value)) params[name] = subjects.get(value);
  }
  return message;
}

function parseJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch (error) {
    // V8's message may quote the request, so only the place is passed on.
    const place = /at position \d+/.exec((error as Error).message)?.[0];
    throw new XypcreError('parse_error', `the request is not valid JSON${place ? ` ${place}` : ''}`);
  }
}

/** The large strings and lists of strings that stand where a parameter does. */
function findLargeSubjects(body: Buffer, largeBytes: number): [start: number, end: number][] {
  const found: [number, number][] = [];
  const paramDepth = body[skipSpace(body, 0)] === OPEN_LIST ? 3 : 2;
  const count = { values: 0, items: 0 };
  let depth = 0;
  for (let at = 0; at < body.length;) {
    const byte = body[at];
    const listEnd = byte === OPEN_LIST && depth === paramDepth ? skipStringList(body, at, count) : -1;
    if (byte === QUOTE || listEnd > 0) {
      const end = listEnd > 0 ? listEnd : skipString(body, at);
      const isLarge = depth === paramDepth && end - at >= largeBytes;
      if (isLarge && body[skipSpace(body, end)] !== COLON) found.push([at, end]);
      at = end;
      continue;
    }
    if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) depth--;
    else if (byte === OPEN_LIST || byte === OPEN_OBJECT) depth++;
    if (
      (byte === COMMA || byte === OPEN_LIST || byte === OPEN_OBJECT) &&
      ++count.values > LIMITS.requestValues
    ) {
      throw new XypcreError('too_large', `the request holds over ${LIMITS.requestValues} JSON values`);
    }
    at++;
  }
  return found;
}

function skipSpace(body: Buffer, at: number): number {
  while (body[at] === 0x20 || body[at] === 0x0a || body[at] === 0x0d || body[at] === 0x09) at++;
  return at;
}

function skipString(body: Buffer, start: number): number {
  for (let at = start + 1; at < body.length; at++) {
    const byte = body[at];
    if (byte === QUOTE) return at + 1;
    if (byte === BACKSLASH) at++;
  }
  throw new XypcreError('parse_error', 'the request is not valid JSON: a string has no end');
}

/** Returns -1 if the list holds anything but strings. */
function skipStringList(body: Buffer, start: number, count: { items: number }): number {
  let at = start;
  do {
    at = skipSpace(body, at + 1);
    if (body[at] !== QUOTE) return -1;
    at = skipSpace(body, skipString(body, at));
    if (++count.items > LIMITS.listItems) {
      throw listTooLong();
    }
  } while (body[at] === COMMA);
  return body[at] === CLOSE_LIST ? at + 1 : -1;
}
