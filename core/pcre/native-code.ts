import { loadKoffi } from '../runtime/koffi.js';
import { isBefore } from '../syntax/version.js';
import { PCRE2, seesSearchStart, type Code, type MatchList } from './binding.js';
import type { NativeApi, Pointer } from './native-api.js';
import type { NativeMatcher } from './native-matcher.js';
import { Utf8Cursor } from './utf8.js';

const CR = 13;
const LF = 10;

/** Syntax whose meaning depends on where a search starts, or that moves the start of a match. */
const STEERS_THE_SEARCH = /\\[GK]|\(\*(?:ACCEPT|COMMIT|PRUNE|SKIP|THEN|NOTEMPTY)/;

/** A pattern that the native library has compiled. */
export class NativeCode implements Code {
  readonly groupCount: number;
  readonly names: Code['names'];
  private readonly api: NativeApi;
  /** The pattern has `\G` or `\K`, so a repeated search must start at the same offset to find the same match. */
  private readonly keepsOffset: boolean;
  /** Set if the interpreter runs the pattern, and every match starts with this letter, in either case. */
  private readonly firstLetter: number | undefined;
  /**
   * The pattern compiled again, with an offset limit, for `listMatches`. `null` if the pattern cannot be listed that
   * way.
   */
  private listingCode: Pointer | null | undefined;

  constructor(
    private readonly matcher: NativeMatcher,
    private readonly pointer: Pointer,
    private readonly source: string,
    private readonly flags: number,
  ) {
    this.api = matcher.api;
    this.groupCount = this.count(PCRE2.INFO_CAPTURECOUNT);
    this.names = this.readNames();
    this.keepsOffset = seesSearchStart(source) || source.includes('\\K');

    const isMeasured = (flags & (PCRE2.AUTO_CALLOUT | PCRE2.USE_OFFSET_LIMIT)) !== 0;
    if (isMeasured || this.compileToMachineCode(pointer) || (flags & PCRE2.ANCHORED) !== 0) return;
    const lowerCase = (this.firstUnit() ?? 0) | 0x20;
    if (lowerCase >= 0x61 && lowerCase <= 0x7a && !STEERS_THE_SEARCH.test(source))
      this.firstLetter = lowerCase;
  }

  match(offset: number, options: number): number {
    const { matcher, pointer } = this;
    if (this.firstLetter !== undefined && (options & PCRE2.ANCHORED) === 0)
      return this.matchAtLetter(this.firstLetter, offset, options);

    const result = matcher.match(pointer, offset, options);
    const start = matcher.offset(0);
    if (result < 0 || start <= offset || start >= matcher.length) return result;
    if (matcher.bytes[start] !== LF || matcher.bytes[start - 1] !== CR) return result;
    // The JIT can start a match between a CR and an LF, where the interpreter would not. Search again without the JIT.
    return matcher.match(pointer, this.keepsOffset ? offset : start - 1, options | PCRE2.NO_JIT);
  }

  listMatches(from: number, to: number, terminator: string): MatchList | undefined {
    if (this.listingCode === undefined) this.listingCode = this.compileForListing();
    return this.listingCode ? this.matcher.listMatches(this.listingCode, from, to, terminator) : undefined;
  }

  sourceOffset(offset: number): number {
    return new Utf8Cursor(Buffer.from(this.source)).toUnits(offset);
  }

  free(): void {
    this.api.code_free(this.pointer);
    if (this.listingCode) this.api.code_free(this.listingCode);
  }

  /** Tries to JIT-compile the pattern, and returns whether that worked. If not, pcre2_match uses the interpreter. */
  private compileToMachineCode(pointer: Pointer): boolean {
    this.api.jit_compile(pointer, PCRE2.JIT_COMPLETE);
    return this.info(PCRE2.INFO_JITSIZE, pointer) > 0n;
  }

  /**
   * Finds the first letter here, and has PCRE2 try only those positions. At each call, PCRE2's interpreter would search
   * the rest of the subject for both cases of the letter, which makes a scan quadratic if one case never occurs.
   */
  private matchAtLetter(lowerCase: number, offset: number, options: number): number {
    const { bytes, length } = this.matcher;
    for (let at = offset; at < length; at++) {
      if (((bytes[at] ?? 0) | 0x20) !== lowerCase) continue;
      const result = this.matcher.match(this.pointer, at, options | PCRE2.ANCHORED);
      if (result !== PCRE2.ERROR_NOMATCH) return result;
    }
    return PCRE2.ERROR_NOMATCH;
  }

  /**
   * Returns `null` for a pattern that could match empty text or start inside a CRLF, because `Scan` has its own rules
   * for those.
   */
  private compileForListing(): Pointer | null {
    const isFit =
      !isBefore(this.matcher.version, '10.35') &&
      this.count(PCRE2.INFO_MATCHEMPTY) === 0 &&
      !STEERS_THE_SEARCH.test(this.source) &&
      !this.mayStartWith(LF);
    const pointer =
      isFit &&
      (this.flags & PCRE2.AUTO_CALLOUT) === 0 &&
      this.matcher.compile(this.source, this.flags | PCRE2.USE_OFFSET_LIMIT);
    if (typeof pointer !== 'bigint') return null;
    if (this.compileToMachineCode(pointer)) return pointer;
    this.api.code_free(pointer);
    return null;
  }

  /** The byte that every match starts with, if there is one. */
  private firstUnit(): number | undefined {
    return this.count(PCRE2.INFO_FIRSTCODETYPE) === 1 ? this.count(PCRE2.INFO_FIRSTCODEUNIT) : undefined;
  }

  private mayStartWith(byte: number): boolean {
    const first = this.firstUnit();
    if (first !== undefined) return first === byte;
    const bitmap = this.info(PCRE2.INFO_FIRSTBITMAP);
    return bitmap === 0n || (loadKoffi().decode.uint8(bitmap + BigInt(byte >> 3)) & (1 << (byte & 7))) !== 0;
  }

  private count(what: number): number {
    return Number(this.info(what));
  }

  private info(what: number, pointer = this.pointer): bigint {
    const value = new BigUint64Array(1);
    this.api.pattern_info(pointer, what, value);
    return value[0] ?? 0n;
  }

  /** An entry of the name table is a big-endian group number and a NUL-ended name. */
  private readNames(): Code['names'] {
    const { decode } = loadKoffi();
    const table = this.info(PCRE2.INFO_NAMETABLE);
    const entrySize = this.info(PCRE2.INFO_NAMEENTRYSIZE);
    return Array.from({ length: this.count(PCRE2.INFO_NAMECOUNT) }, (_, index) => {
      const entry = table + BigInt(index) * entrySize;
      return { group: decode.uint16be(entry), name: decode.string(entry + 2n) };
    });
  }
}
