import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';

/**
 * All that is known about one build of PCRE2, that of @stephen-riley/pcre2-wasm 1.2.4 as edited by
 * scripts/patch-wasm.ts. Its own loader fails on Node 20, so it is instantiated here.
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
  /** In the default match context, the only one that this build uses. */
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

export class WasmModule {
  readonly exports: WasmExports;
  /** Views of the memory. Any call may grow it and so replace them: never keep one across a call. */
  bytes!: Buffer;
  units!: Uint16Array;
  words!: Int32Array;
  private readonly memory = new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum: MAX_PAGES });

  constructor(path: string) {
    // V8's optimising compiler makes PCRE2's huge match function about 15 times slower on patterns that backtrack.
    for (const flag of ['--liftoff', '--no-wasm-tier-up', '--no-wasm-dynamic-tiering'])
      setFlagsFromString(flag);

    const abort = (reason: string) => (): never => {
      throw new WebAssembly.RuntimeError(`PCRE2 aborted: ${reason}`);
    };
    const env = {
      memory: this.memory,
      table: new WebAssembly.Table({ initial: 4, maximum: 4, element: 'anyfunc' }),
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
