import { MIB } from '../../protocol/limits.js';
import { loadKoffi } from '../runtime/koffi.js';
import { matchLimitFor, PCRE2, type MatchList, type Text, type CompileFault } from './binding.js';
import { createMatchData, type NativeApi, type Pointer } from './native-api.js';
import { isContinuation, Utf8Cursor } from './utf8.js';

const MAX_BACKTRACKING_BYTES = 1024 * MIB;
/** Up to this length, copying a subject is cheaper than asking koffi for its address. */
const SHORT_BYTES = 256;
const LISTING = PCRE2.NO_UTF_CHECK | PCRE2.SUBSTITUTE_GLOBAL | PCRE2.SUBSTITUTE_REPLACEMENT_ONLY;

/**
 * Compiles and matches with libpcre2-8. It owns the current subject, the match data and the JIT stack, which all
 * patterns share.
 */
export class NativeMatcher {
  readonly context: Pointer;
  private readonly koffi = loadKoffi();
  private readonly matchData: Pointer;
  private readonly offsets: Int32Array;
  /** The offsets are `size_t` values. Only the low 32 bits of each are read. */
  private readonly wordsPerOffset = this.koffi.sizeof('size_t') / 4;
  private readonly scratch = Buffer.allocUnsafeSlow(65_536);
  private readonly scratchAddress = this.koffi.address(this.scratch);
  private listed: Buffer | undefined;
  private jitStack: { pointer: Pointer; size: number } | undefined;
  private matchLimit = 0;
  matchLimitCap: number | undefined;

  /** The current subject is the first `length` bytes of this buffer. */
  bytes: Buffer = this.scratch;
  length = 0;
  private address = this.scratchAddress;

  constructor(
    readonly api: NativeApi,
    readonly version: string,
  ) {
    ({ matchData: this.matchData, offsets: this.offsets } = createMatchData(api));
    this.context = api.match_context_create(null);
    api.set_heap_limit(this.context, MAX_BACKTRACKING_BYTES / 1024);
  }

  compile(source: string, flags: number): Pointer | CompileFault {
    const bytes = Buffer.from(source);
    const error = new Int32Array(1);
    const errorOffset = new Uint32Array(2);
    const pointer = this.api.compile(bytes, bytes.length, flags, error, errorOffset, null);
    if (pointer) return pointer;
    const [code = 0] = error;
    const offset = new Utf8Cursor(bytes).toUnits(Math.min(errorOffset[0] ?? 0, bytes.length));
    return { code, offset, message: this.errorMessage(code) };
  }

  load(subject: Text): void {
    const { scratch } = this;
    this.bytes = scratch;
    if (typeof subject === 'string' && subject.length * 3 <= scratch.length) {
      this.length = scratch.write(subject);
    } else if (typeof subject !== 'string' && subject.length <= SHORT_BYTES) {
      scratch.set(subject);
      this.length = subject.length;
    } else {
      this.bytes = typeof subject === 'string' ? Buffer.from(subject) : subject;
      this.length = this.bytes.length;
    }
    this.address = this.bytes === scratch ? this.scratchAddress : this.koffi.address(this.bytes);

    const limit = matchLimitFor(this.length, this.matchLimitCap);
    if (limit !== this.matchLimit) this.api.set_match_limit(this.context, (this.matchLimit = limit));
  }

  match(code: Pointer, offset: number, options: number): number {
    const result = this.api.match(
      code,
      this.address,
      this.length,
      offset,
      options,
      this.matchData,
      this.context,
    );
    if (result !== PCRE2.ERROR_JIT_STACKLIMIT) return result;
    return this.match(code, offset, this.growJitStack() ? options : options | PCRE2.NO_JIT);
  }

  /**
   * Lists matches with one foreign call: pcre2_substitute replaces each by "$0" and the terminator, and outputs only
   * the replacements.
   */
  listMatches(code: Pointer, from: number, to: number, terminator: string): MatchList | undefined {
    // Enough room even if every byte is a match. One that runs far past `to` may not fit, and then listing fails.
    const room = 3 * (to - from) + 1;
    if (!this.listed || this.listed.length < room) this.listed = Buffer.allocUnsafeSlow(room);
    const size = new Uint32Array([this.listed.length, 0]);
    const template = Buffer.from(`$0${terminator}`);

    this.limitStart(to);
    const { address, length, matchData, context, listed } = this;
    const count = this.api.substitute(
      code,
      address,
      length,
      from,
      LISTING,
      matchData,
      context,
      template,
      template.length,
      listed,
      size,
    );
    this.limitStart(undefined);
    if (count < 0) return undefined;
    let next = to;
    while (next < length && isContinuation(this.bytes[next])) next++;
    // The final, failed search has left the offsets of the last match in place.
    return { bytes: listed.subarray(0, size[0]), next: count > 0 ? Math.max(next, this.offset(1)) : next };
  }

  limitStart(lastStart: number | undefined): void {
    this.api.set_offset_limit(this.context, lastStart ?? -1);
  }

  offset(slot: number): number {
    return this.offsets[slot * this.wordsPerOffset] ?? -1;
  }

  errorMessage(code: number): string {
    const message = Buffer.alloc(256);
    return message.toString('latin1', 0, this.api.get_error_message(code, message, message.length));
  }

  /**
   * Returns false if the stack cannot grow. Its limit depends on the subject's length, so that endless recursion fails
   * early.
   */
  private growJitStack(): boolean {
    const size = Math.min(16 * MIB + 2 ** Math.ceil(Math.log2(256 * this.length)), MAX_BACKTRACKING_BYTES);
    if (size <= (this.jitStack?.size ?? 0)) return false;
    const pointer = this.api.jit_stack_create(32_768, size, null);
    if (!pointer) return false;
    this.api.jit_stack_assign(this.context, null, pointer);
    if (this.jitStack) this.api.jit_stack_free(this.jitStack.pointer);
    this.jitStack = { pointer, size };
    return true;
  }
}
