import type { EngineInfo } from '../../protocol/contract.js';
import { MIB } from '../../protocol/limits.js';
import { badPattern, COMPILE_OPTIONS, matchLimitFor, PCRE2, seesSearchStart } from './binding.js';
import type { Binding, Code, Text } from './binding.js';
import { loadKoffi } from '../koffi.js';
import { createMatchData, declareApi, type NativeApi, type Pointer } from './native-api.js';
import { openLibrary } from './native-library.js';
import { isContinuation, Utf8Cursor } from './utf8.js';

const MAX_BACKTRACKING_BYTES = 1024 * MIB;

/** The JIT of 10.42 goes wrong where atomic groups meet alternatives: `(?>a+|a){2}` finds a match in "aaa". */
function misleadsJit(source: string): boolean {
  return source.includes('|') && (source.includes('(?>') || source.includes('(*atomic:'));
}

/** A shared libpcre2-8, with its JIT. */
export class NativeBinding implements Binding {
  readonly info: EngineInfo;
  private readonly koffi = loadKoffi();
  private readonly api: NativeApi;
  private readonly context: Pointer;
  private readonly matchData: Pointer;
  private readonly offsets: Int32Array;
  /** `offsets` holds `size_t` values, of which the low word is enough. */
  private readonly wordsPerOffset = this.koffi.sizeof('size_t') / 4;
  private readonly scratch = Buffer.allocUnsafeSlow(65_536);
  private readonly scratchAddress = this.koffi.address(this.scratch);
  private jitStack: { pointer: Pointer; size: number } | undefined;
  private matchLimit = 0;

  private bytes: Buffer = this.scratch;
  private address = this.scratchAddress;
  private length = 0;
  private cursor: Utf8Cursor | undefined;

  constructor(libraryPath: string) {
    this.api = declareApi(openLibrary(libraryPath));
    ({ matchData: this.matchData, offsets: this.offsets } = createMatchData(this.api));
    this.context = this.api.match_context_create(null);
    this.api.set_heap_limit(this.context, MAX_BACKTRACKING_BYTES / 1024);

    const jit = new Uint32Array(1);
    this.api.config(PCRE2.CONFIG_JIT, jit);
    this.api.config(PCRE2.CONFIG_VERSION, this.scratch);
    const pcre2 = this.scratch.toString('latin1', 0, this.scratch.indexOf(' '));
    this.info = { kind: 'native', pcre2, jit: jit[0] === 1 };
  }

  compile(source: string): Code {
    const bytes = Buffer.from(source);
    const error = new Int32Array(1);
    const errorOffset = new Uint32Array(2);
    const code = this.api.compile(bytes, bytes.length, COMPILE_OPTIONS, error, errorOffset, null);
    if (!code)
      throw badPattern(this.errorMessage(error[0] ?? 0), new Utf8Cursor(bytes).toUnits(errorOffset[0] ?? 0));

    // Without JIT code, pcre2_match interprets.
    if (!misleadsJit(source)) this.api.jit_compile(code, PCRE2.JIT_COMPLETE);
    const keepsOffset = seesSearchStart(source);
    return {
      groupCount: Number(this.patternInfo(code, PCRE2.INFO_CAPTURECOUNT)),
      names: this.readNames(code),
      match: (offset, options) => {
        const result = this.match(code, offset, options);
        const start = this.offset(0);
        if (result < 0 || start <= offset || this.bytes[start] !== 10 || this.bytes[start - 1] !== 13)
          return result;
        // The JIT may start a match inside a CRLF that the interpreter steps over, so the interpreter decides.
        return this.match(code, keepsOffset ? offset : start - 1, options | PCRE2.NO_JIT);
      },
      free: () => this.api.code_free(code),
    };
  }

  load(subject: Text): number {
    if (typeof subject === 'string' && subject.length * 3 <= this.scratch.length) {
      this.bytes = this.scratch;
      this.length = this.scratch.write(subject);
    } else {
      this.bytes = typeof subject === 'string' ? Buffer.from(subject) : subject;
      this.length = this.bytes.length;
    }
    // An empty Buffer may have no address, which PCRE2 would refuse.
    const inScratch = this.bytes === this.scratch || this.length === 0;
    this.address = inScratch ? this.scratchAddress : this.koffi.address(this.bytes);
    this.cursor = this.length === subject.length ? undefined : new Utf8Cursor(this.bytes);

    const limit = matchLimitFor(this.length);
    if (limit !== this.matchLimit) this.api.set_match_limit(this.context, (this.matchLimit = limit));
    return this.length;
  }

  offset(slot: number): number {
    return this.offsets[slot * this.wordsPerOffset] ?? -1;
  }

  unitAt(offset: number): number {
    return this.bytes[offset] ?? 0;
  }

  nextCharacter(offset: number): number {
    do offset++;
    while (offset < this.length && isContinuation(this.bytes[offset]));
    return offset;
  }

  toSubjectOffset(offset: number): number {
    return this.cursor ? this.cursor.toUnits(offset) : offset;
  }

  errorMessage(code: number): string {
    const message = Buffer.alloc(256);
    return message.toString('latin1', 0, this.api.get_error_message(code, message, message.length));
  }

  private match(code: Pointer, offset: number, options: number): number {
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

  /** The stack is sized by the subject, so that a pattern that recurses without end fills only a small one. */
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

  private patternInfo(code: Pointer, what: number): bigint {
    const value = new BigUint64Array(1);
    this.api.pattern_info(code, what, value);
    return value[0] ?? 0n;
  }

  /** An entry of the name table is a big-endian group number and a NUL-ended name. */
  private readNames(code: Pointer): Code['names'] {
    const { decode } = this.koffi;
    const table = this.patternInfo(code, PCRE2.INFO_NAMETABLE);
    const entrySize = this.patternInfo(code, PCRE2.INFO_NAMEENTRYSIZE);
    return Array.from({ length: Number(this.patternInfo(code, PCRE2.INFO_NAMECOUNT)) }, (_, index) => {
      const entry = table + BigInt(index) * entrySize;
      return { group: decode.uint16be(entry), name: decode.string(entry + 2n) };
    });
  }
}
