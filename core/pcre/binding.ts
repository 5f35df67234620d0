import type { EngineInfo } from '../../protocol/contract.js';
import { XypcreError } from '../../protocol/errors.js';

/** A subject: a string, or valid UTF-8 straight from a file. Offsets into it count its own units. */
export type Text = string | Buffer;

export function sliceText(text: Text, start: number, end: number): string {
  return typeof text === 'string' ? text.slice(start, end) : text.toString('utf8', start, end);
}

export interface Code {
  readonly groupCount: number;
  /** In PCRE2's order. A name stands more than once under `(?J)`. */
  readonly names: readonly { name: string; group: number }[];
  /** `pcre2_match` on the loaded subject: the number of offset pairs set, or a negative error. */
  match(offset: number, options: number): number;
  free(): void;
}

/**
 * PCRE2's C API, cut to what a scan needs. It holds one subject at a time, and counts in the code units of
 * the library: bytes for the native one, UTF-16 for WebAssembly.
 */
export interface Binding {
  readonly info: EngineInfo;
  /** Throws `bad_pattern`, with an offset into `source`. */
  compile(source: string): Code;
  /** Returns the subject's length. Lone surrogates go in as U+FFFD. */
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
  NEVER_BACKSLASH_C: 0x0010_0000,
  NO_UTF_CHECK: 0x4000_0000,
  ANCHORED: 0x8000_0000,
  NOTEMPTY_ATSTART: 0x0000_0008,
  NO_JIT: 0x0000_2000,
  JIT_COMPLETE: 1,
  CONFIG_JIT: 1,
  CONFIG_VERSION: 11,
  INFO_CAPTURECOUNT: 4,
  INFO_NAMECOUNT: 17,
  INFO_NAMEENTRYSIZE: 18,
  INFO_NAMETABLE: 19,
  ERROR_NOMATCH: -1,
  ERROR_JIT_STACKLIMIT: -46,
} as const;

/** `\C` matches one code unit: it would cut characters apart, and differently on each engine. */
export const COMPILE_OPTIONS = PCRE2.UTF | PCRE2.NEVER_BACKSLASH_C;

/** PCRE2's default, plus an allowance for each unit, so that linear work passes at any size. */
export function matchLimitFor(length: number): number {
  return Math.min(10_000_000 + 32 * (length - (length % 4096)), 0xffff_ffff);
}

/** Whether a pattern may hold `\G`, and so depend on where a search starts. */
export function seesSearchStart(source: string): boolean {
  return source.includes('\\G');
}

export function badPattern(message: string, offset: number): XypcreError {
  return new XypcreError('bad_pattern', message, { offset });
}
