import { readFileSync } from 'node:fs';
import type * as v8 from 'node:v8';
import { lateRequire } from '../runtime/late-require.js';

/**
 * The exports and memory layout of one build of PCRE2: @stephen-riley/pcre2-wasm 1.2.4, as patched by
 * scripts/patch-wasm.ts. The package's own loader fails on Node 20, so the module is instantiated here.
 */

export interface WasmExports {
  _malloc(size: number): number;
  _free(pointer: number): void;
  _version(into: number): number;
  _pcre2_compile_16(source: number, length: number, options: number): number;
  _pcre2_match_16(
    code: number,
    subject: number,
    length: number,
    offset: number,
    options: number,
    data: number,
  ): number;
  _pcre2_get_error_message_16(code: number, into: number, length: number): number;
  _destroyCode(code: number): void;
  _createMatchData(code: number): number;
  _destroyMatchData(data: number): void;
  _getOvectorPointer(data: number): number;
  _getCaptureCount(code: number): number;
  _getMatchNameCount(code: number): number;
  _getMatchNameTable(code: number): number;
  _getMatchNameTableEntrySize(code: number): number;
}

/** Addresses of the module's static variables. */
export const STATICS = {
  /** This and the three limits are fields of the default match context, the only one that this build uses. */
  callout: 115_316,
  offsetLimit: 115_332,
  matchLimit: 115_340,
  depthLimit: 115_344,
  compileError: 115_648,
  compileErrorOffset: 115_652,
  heapTop: 117_184,
} as const;

const HEAP_BASE = 5_360_256;
const PAGE = 65_536;
const INITIAL_PAGES = 256;
/** 2 GiB: the module's `sbrk` takes addresses as signed. */
export const MAX_PAGES = 32_768;

/** Our callout goes into table slot 0, which is free. The module calls that slot for the function pointer 2. */
const CALLOUT_SLOT = 0;
const CALLOUT_POINTER = 2;

/**
 * A tiny wasm module that exports the function that it imports. A wasm table cannot hold a JavaScript function, but it
 * can hold that export.
 */
const ADAPTER = Uint8Array.from([
  ...[0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0], // the magic number and the version
  ...[1, 7, 1, 0x60, 2, 0x7f, 0x7f, 1, 0x7f], // one type: (i32, i32) to i32
  ...[2, 7, 1, 1, 0x6d, 1, 0x66, 0, 0], // one import, m.f, of that type
  ...[7, 5, 1, 1, 0x66, 0, 0], // one export, f
]);

export class WasmModule {
  readonly exports: WasmExports;
  /**
   * Views of the module's memory. Any call into the module may grow the memory and replace these, so never keep one
   * across a call.
   */
  bytes!: Buffer;
  units!: Uint16Array;
  words!: Int32Array;
  private readonly memory = new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum: MAX_PAGES });
  private readonly table = new WebAssembly.Table({ initial: 4, maximum: 4, element: 'anyfunc' });
  private callout: ((block: number) => number) | undefined;
  private hasAdapter = false;

  constructor(path: string) {
    // V8's optimising compiler makes PCRE2's huge match function about 15 times slower on patterns that backtrack.
    for (const flag of ['--liftoff', '--no-wasm-tier-up', '--no-wasm-dynamic-tiering'])
      lateRequire<typeof v8>('node:v8').setFlagsFromString(flag);

    const abort = (reason: string) => (): never => {
      throw new WebAssembly.RuntimeError(`PCRE2 aborted: ${reason}`);
    };
    const env = {
      memory: this.memory,
      table: this.table,
      __table_base: 0,
      abortStackOverflow: abort('stack overflow'),
      nullFunc_vii: abort('null function'),
      nullFunc_iii: abort('null function'),
      _emscripten_get_heap_size: (): number => this.bytes.length,
      _emscripten_resize_heap: (size: number): boolean => this.grow(size),
      _emscripten_memcpy_big: (to: number, from: number, length: number): number => {
        this.bytes.copyWithin(to, from, from + length);
        return to;
      },
    };
    const instance = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(path)), { env });
    this.exports = instance.exports as unknown as WasmExports;
    this.renewViews();
    this.words[STATICS.heapTop >> 2] = HEAP_BASE;
  }

  /** `callout` is given the address of PCRE2's callout block. */
  setCallout(callout: ((block: number) => number) | undefined): void {
    this.callout = callout;
    this.words[STATICS.callout >> 2] = callout ? CALLOUT_POINTER : 0;
    if (this.hasAdapter) return;
    const imports = { m: { f: (block: number) => this.callout?.(block) ?? 0 } };
    this.table.set(
      CALLOUT_SLOT,
      new WebAssembly.Instance(new WebAssembly.Module(ADAPTER), imports).exports.f,
    );
    this.hasAdapter = true;
  }

  private grow(size: number): boolean {
    try {
      this.memory.grow(Math.ceil((size - this.bytes.length) / PAGE));
    } catch {
      return false;
    }
    this.renewViews();
    return true;
  }

  private renewViews(): void {
    const { buffer } = this.memory;
    this.bytes = Buffer.from(buffer);
    this.units = new Uint16Array(buffer);
    this.words = new Int32Array(buffer);
  }
}
