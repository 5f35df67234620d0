import { BYTES_PER_YIELD, type Yielding } from '../../core/runtime/yielding.js';
import { listTooLong, XypcreError } from '../../protocol/errors.js';
import { LIMITS } from '../../protocol/limits.js';

/**
 * Validates a request's JSON as strictly as JSON.parse, but builds no values and can yield. It records where each call
 * of a batch lies, and which long parts can be cut out before that call is parsed.
 */

export interface ByteRange {
  start: number;
  end: number;
}

/** A part to cut out: a long run of white space, or a parameter that is a long string or list of strings. */
export type Cut = ByteRange & { isValue: boolean };

export interface MessageLayout {
  isBatch: boolean;
  /** At most one more than a batch may hold, which is enough to refuse it. */
  requests: (ByteRange & { cuts: Cut[] })[];
}

const [QUOTE, COMMA, COLON, BACKSLASH] = [0x22, 0x2c, 0x3a, 0x5c];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
const ESCAPE = /^\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/;
const SHORT_ESCAPES = new Set(Buffer.from('"\\/bfnrt'));
const SCALAR_BYTES = new Set(Buffer.from('0123456789+-.eEtrufalsn'));
const SCALAR = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;

type Expecting = 'value' | 'value or end' | 'key' | 'key or end' | 'colon' | 'comma or end' | 'nothing';

class Skimmer {
  readonly layout: MessageLayout = { isBatch: false, requests: [] };
  at = 0;
  private expecting: Expecting = 'value';
  /** The byte that closes each list and object that is open. */
  private readonly closers: number[] = [];
  /** Where the current string starts, and below where the current run of white space does. */
  private stringStart: number | undefined;
  private spaceStart: number | undefined;
  private requestStart = 0;
  private parameterStart = 0;
  /** The number of strings in the current parameter's list, or `undefined` once it holds anything else. */
  private listed: number | undefined;
  private cuts: Cut[] = [];
  private readonly counts = { values: 0, items: 0 };

  constructor(
    private readonly body: Buffer,
    private readonly cutBytes: number,
  ) {}

  /** Reads on to about `stop`. */
  advance(stop: number): void {
    while (this.at < stop) {
      if (this.stringStart !== undefined) this.readString(stop);
      else if (isSpace(this.body[this.at])) this.readSpace(stop);
      else this.readToken();
    }
  }

  finish(): MessageLayout {
    if (this.expecting !== 'nothing') throw this.invalid();
    return this.layout;
  }

  /** The nesting depth at which requests stand: 1 in a batch, and otherwise 0. */
  private get requestDepth(): number {
    return this.layout.isBatch ? 1 : 0;
  }

  private readSpace(stop: number): void {
    this.spaceStart ??= this.at;
    while (this.at < stop && isSpace(this.body[this.at])) this.at++;
    if (isSpace(this.body[this.at])) return;
    if (this.closers.length > this.requestDepth) this.cutIfLong(this.spaceStart, false);
    this.spaceStart = undefined;
  }

  private readString(stop: number): void {
    const { body } = this;
    let { at } = this;
    for (; at < stop; at++) {
      const byte = body[at] ?? 0;
      if (byte > BACKSLASH || (byte > QUOTE && byte < BACKSLASH) || byte === 0x20 || byte === 0x21) continue;
      this.at = at;
      if (byte === QUOTE) return this.endString();
      const isShort = byte === BACKSLASH && SHORT_ESCAPES.has(body[at + 1] ?? 0);
      if (!isShort && !ESCAPE.test(body.toString('latin1', at, at + 6))) throw this.invalid();
      at++;
    }
    this.at = at;
  }

  private endString(): void {
    this.at++;
    this.stringStart = undefined;
    if (this.expecting.startsWith('key')) this.expecting = 'colon';
    else this.endValue(true);
  }

  private readToken(): void {
    const byte = this.body[this.at];
    const { expecting } = this;
    if (byte === this.closers.at(-1) && expecting.endsWith('end')) return this.close();
    if (expecting === 'value' || expecting === 'value or end') return this.startValue(byte);
    if (expecting === 'comma or end' && byte === COMMA)
      this.expecting = this.closers.at(-1) === CLOSE_LIST ? 'value' : 'key';
    else if (expecting === 'colon' && byte === COLON) this.expecting = 'value';
    else if (expecting.startsWith('key') && byte === QUOTE) this.stringStart = this.at;
    else throw this.invalid();
    this.at++;
  }

  private startValue(byte: number | undefined): void {
    if (this.closers.length === 0) this.layout.isBatch = byte === OPEN_LIST;
    const depth = this.closers.length - this.requestDepth;
    if (depth === 0) this.requestStart = this.at;
    if (depth === 2) this.parameterStart = this.at;
    this.count(depth === 3 && byte === QUOTE);
    if (depth === 2) this.listed = byte === OPEN_LIST ? 0 : undefined;

    if (byte === QUOTE) {
      this.stringStart = this.at++;
    } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      this.closers.push(byte === OPEN_LIST ? CLOSE_LIST : CLOSE_OBJECT);
      this.expecting = byte === OPEN_LIST ? 'value or end' : 'key or end';
      this.at++;
    } else {
      this.readScalar();
    }
  }

  /** Counts a value against the limits. Strings in a list of only strings have their own, higher limit. */
  private count(isListedString: boolean): void {
    const { counts } = this;
    if (isListedString && this.listed !== undefined) {
      this.listed++;
      if (++counts.items > LIMITS.listItems) throw listTooLong();
      return;
    }
    counts.values += 1 + (this.listed ?? 0);
    this.listed = undefined;
    if (counts.values > LIMITS.requestValues)
      throw new XypcreError('too_large', `the request holds over ${LIMITS.requestValues} JSON values`);
  }

  private readScalar(): void {
    let end = this.at;
    while (SCALAR_BYTES.has(this.body[end] ?? 0))
      if (++end - this.at > LIMITS.envelopeBytes) throw envelopeTooLarge();
    if (!SCALAR.test(this.body.toString('latin1', this.at, end))) throw this.invalid();
    this.at = end;
    this.endValue(false);
  }

  private close(): void {
    this.closers.pop();
    this.at++;
    const isStringList = this.listed !== undefined;
    this.listed = undefined;
    this.endValue(isStringList);
  }

  private endValue(isText: boolean): void {
    const depth = this.closers.length - this.requestDepth;
    this.expecting = this.closers.length === 0 ? 'nothing' : 'comma or end';
    if (depth === 2 && isText) this.cutIfLong(this.parameterStart, true);
    if (depth !== 0) return;
    const { requests } = this.layout;
    if (requests.length <= LIMITS.batchCalls)
      requests.push({ start: this.requestStart, end: this.at, cuts: this.cuts });
    this.cuts = [];
  }

  private cutIfLong(start: number, isValue: boolean): void {
    if (this.at - start < this.cutBytes) return;
    // Cutting out a list also removes the white space inside it.
    while ((this.cuts.at(-1)?.start ?? -1) >= start) this.cuts.pop();
    this.cuts.push({ start, end: this.at, isValue });
  }

  private invalid(): XypcreError {
    return new XypcreError(
      'parse_error',
      `the request is not valid JSON at position ${Math.min(this.at, this.body.length)}`,
    );
  }
}

function isSpace(byte: number | undefined): boolean {
  return byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09;
}

export function envelopeTooLarge(): XypcreError {
  return new XypcreError(
    'too_large',
    `a call holds over ${LIMITS.envelopeBytes >> 20} MiB besides its parameters' texts`,
  );
}

export function* skim(body: Buffer, cutBytes: number): Yielding<MessageLayout> {
  const skimmer = new Skimmer(body, cutBytes);
  for (;;) {
    skimmer.advance(Math.min(skimmer.at + BYTES_PER_YIELD, body.length));
    if (skimmer.at >= body.length) return skimmer.finish();
    yield;
  }
}
