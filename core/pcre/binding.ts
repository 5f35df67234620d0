import type { EngineInfo } from '../../protocol/contract.js';
import { XypcreError } from '../../protocol/errors.js';

/**
 * A subject: a string, or valid UTF-8 straight from a file. Offsets count UTF-16 code units in a string, and bytes in a
 * Buffer.
 */
export type Text = string | Buffer;

export function sliceText(text: Text, start: number, end: number): string {
  return typeof text === 'string' ? text.slice(start, end) : text.toString('utf8', start, end);
}

export interface Code {
  readonly groupCount: number;
  /** The named groups, in PCRE2's order. Under `(?J)` a name can occur more than once. */
  readonly names: readonly { name: string; group: number }[];
  /** `pcre2_match` on the loaded subject: the number of offset pairs set, or a negative error. */
  match(offset: number, options: number): number;
  /**
   * Lists all matches that start between `from` and `to`, in one native call. Returns `undefined` if the caller must
   * scan a match at a time instead.
   */
  listMatches?(from: number, to: number, terminator: string): MatchList | undefined;
  /** Converts an offset in the compiled source from the library's code units to UTF-16 code units. */
  sourceOffset(offset: number): number;
  free(): void;
}

/** A compile error, as PCRE2 gives it. */
export interface CompileFault {
  code: number;
  message: string;
  /** In UTF-16 code units. */
  offset: number;
}

export interface MatchList {
  /** Each match, followed by the terminator. Valid until the next call. */
  bytes: Buffer;
  /** Where to continue the search: at the end of the range, or after a match that reaches beyond it. */
  next: number;
}

/** One callout: PCRE2 is about to try an item of the pattern. Offsets count the library's code units. */
export interface Callout {
  /** Where the item starts in the compiled source. */
  readonly item: number;
  /** Where in the subject the item is tried. */
  readonly position: number;
  /** Where in the subject this attempt at a match began. */
  readonly attemptStart: number;
}

/** Returns false to end the search. */
export type CalloutListener = (step: Callout) => boolean;

/** Reads the fields of PCRE2's `pcre2_callout_block`, which has four 32-bit members and then pointer-sized ones. */
export function calloutAt(pointerBytes: number, read: (offset: number) => number): Callout {
  return {
    get attemptStart() {
      return read(16 + 4 * pointerBytes);
    },
    get position() {
      return read(16 + 5 * pointerBytes);
    },
    get item() {
      return read(16 + 6 * pointerBytes);
    },
  };
}

/**
 * The part of PCRE2's C API that a scan needs. A binding holds one subject at a time. Its offsets count the library's
 * code units: bytes for the native library, and UTF-16 code units for WebAssembly.
 */
export interface Binding {
  readonly info: EngineInfo;
  compile(source: string, flags: number): Code | CompileFault;
  /** Only patterns compiled with `AUTO_CALLOUT` call the listener. */
  listen(onCallout: CalloutListener | undefined): void;
  /** Lets no match start after `lastStart`. While it is set, only patterns compiled with `USE_OFFSET_LIMIT` can run. */
  limitStart(lastStart: number | undefined): void;
  /** Lowers the match limit for the subjects that are loaded from now on. */
  capMatchLimit(cap: number | undefined): void;
  /**
   * Makes this the current subject, and returns its length in the library's code units. Lone surrogates become U+FFFD.
   */
  load(subject: Text): number;
  /** An entry of the last match's offset vector; -1 if unset. */
  offset(slot: number): number;
  unitAt(offset: number): number;
  /** Where the character after the one at `offset` starts. */
  nextCharacter(offset: number): number;
  toSubjectOffset(offset: number): number;
  errorMessage(code: number): string;
}

/** From pcre2.h. */
export const PCRE2 = {
  UTF: 0x0008_0000,
  AUTO_CALLOUT: 0x0000_0004,
  CASELESS: 0x0000_0008,
  UCP: 0x0002_0000,
  USE_OFFSET_LIMIT: 0x0080_0000,
  NEVER_BACKSLASH_C: 0x0010_0000,
  NO_UTF_CHECK: 0x4000_0000,
  ANCHORED: 0x8000_0000,
  NOTEMPTY_ATSTART: 0x0000_0008,
  NO_JIT: 0x0000_2000,
  SUBSTITUTE_GLOBAL: 0x0000_0100,
  SUBSTITUTE_REPLACEMENT_ONLY: 0x0002_0000,
  JIT_COMPLETE: 1,
  CONFIG_JIT: 1,
  CONFIG_VERSION: 11,
  INFO_CAPTURECOUNT: 4,
  INFO_FIRSTCODEUNIT: 5,
  INFO_FIRSTCODETYPE: 6,
  INFO_FIRSTBITMAP: 7,
  INFO_JITSIZE: 10,
  INFO_MATCHEMPTY: 13,
  INFO_NAMECOUNT: 17,
  INFO_NAMEENTRYSIZE: 18,
  INFO_NAMETABLE: 19,
  ERROR_NOMATCH: -1,
  ERROR_CALLOUT: -37,
  ERROR_JIT_STACKLIMIT: -46,
} as const;

/**
 * The match limit for a subject: PCRE2's default plus an allowance for each code unit, so that linear work succeeds at
 * any size.
 */
export function matchLimitFor(length: number, cap = 0xffff_ffff): number {
  return Math.min(10_000_000 + 32 * (length - (length % 4096)), cap);
}

/** Whether a pattern may hold `\G`, and so depend on where a search starts. */
export function seesSearchStart(source: string): boolean {
  return source.includes('\\G');
}

export function badPattern(message: string, offset: number): XypcreError {
  return new XypcreError('bad_pattern', message, { offset });
}
