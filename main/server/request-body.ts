import { isUtf8 } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import { RawJson } from '../../core/runtime/raw-json.js';
import type { Yielding } from '../../core/runtime/yielding.js';
import { XypcreError } from '../../protocol/errors.js';
import { LIMITS } from '../../protocol/limits.js';
import { envelopeTooLarge, skim, type MessageLayout } from './json-skimmer.js';

/** A body of this size or more is checked by json-skimmer.ts. A smaller one is simply parsed. */
export const SKIMMED_BYTES = 16_384;
/** In a skimmed body, a parameter of this size stays JSON in a Buffer, off the heap, until a worker reads it. */
const CUT_BYTES = 1024;

/** A request or a batch that is known to be valid JSON. Each request is parsed only when it is about to run. */
export interface Message {
  isBatch: boolean;
  requests: { bytes: number; parse(): unknown }[];
}

/** `largeBytes` overrides both sizes above, so that tests can send small bodies down the path for large ones. */
export function* readMessage(bytes: Buffer, largeBytes?: number): Yielding<Message> {
  if (!isUtf8(bytes)) throw new XypcreError('parse_error', 'the request is not UTF-8');
  const body = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  const small = body.length < (largeBytes ?? SKIMMED_BYTES) ? parseSmall(body) : undefined;
  if (small) return small;
  const { isBatch, requests } = yield* skim(body, largeBytes ?? CUT_BYTES);
  return { isBatch, requests: requests.map((request) => prepare(body, request)) };
}

/**
 * Returns `undefined` for invalid JSON, and leaves the error to the skimmer, because V8's message may quote the
 * request.
 */
function parseSmall(body: Buffer): Message | undefined {
  try {
    const message: unknown = JSON.parse(body.toString());
    const requests: unknown[] = Array.isArray(message) ? message : [message];
    return {
      isBatch: Array.isArray(message),
      requests: requests.map((request) => ({ bytes: 0, parse: () => request })),
    };
  } catch {
    return undefined;
  }
}

function prepare(body: Buffer, request: MessageLayout['requests'][number]): Message['requests'][number] {
  const bytes = request.end - request.start;
  if (request.cuts.reduce((left, { start, end }) => left - (end - start), bytes) > LIMITS.envelopeBytes)
    throw envelopeTooLarge();
  return { bytes, parse: () => parseRequest(body, request) };
}

function parseRequest(body: Buffer, { start, end, cuts }: MessageLayout['requests'][number]): unknown {
  const standIn = randomUUID();
  let json = '';
  let copied = start;
  for (const [index, cut] of cuts.entries()) {
    json += body.toString('utf8', copied, cut.start) + (cut.isValue ? `"${standIn}${index}"` : '');
    copied = cut.end;
  }
  const request: unknown = JSON.parse(json + body.toString('utf8', copied, end));

  const params = (request as { params?: Record<string, unknown> } | null)?.params;
  for (const [name, value] of typeof params === 'object' ? Object.entries(params ?? {}) : []) {
    const cut =
      typeof value === 'string' && value.startsWith(standIn)
        ? cuts[Number(value.slice(standIn.length))]
        : undefined;
    if (!cut || !params) continue;
    // Copy a small part, or a queued job would keep the whole body in memory.
    const part = body.subarray(cut.start, cut.end);
    params[name] = new RawJson([2 * part.length < body.length ? Buffer.from(part) : part]);
  }
  return request;
}
