import type { LibraryHandle } from 'koffi';
import { loadKoffi } from '../runtime/koffi.js';

export type Pointer = bigint;

/** The functions of libpcre2-8 that are used, under their C names without `pcre2_` and `_8`. */
export interface NativeApi {
  config(what: number, into: Uint8Array | Uint32Array): number;
  compile(
    source: Buffer,
    length: number,
    options: number,
    error: Int32Array,
    offset: Uint32Array,
    context: null,
  ): Pointer | null;
  jit_compile(code: Pointer, options: number): number;
  pattern_info(code: Pointer, what: number, into: BigUint64Array): number;
  code_free(code: Pointer): void;
  match(
    code: Pointer,
    subject: Pointer,
    length: number,
    offset: number,
    options: number,
    data: Pointer,
    context: Pointer,
  ): number;
  substitute(
    code: Pointer,
    subject: Pointer,
    length: number,
    offset: number,
    options: number,
    data: Pointer,
    context: Pointer,
    template: Buffer,
    templateLength: number,
    into: Buffer,
    size: Uint32Array,
  ): number;
  get_error_message(code: number, into: Buffer, length: number): number;
  general_context_create(malloc: Pointer, free: Pointer, data: null): Pointer;
  match_data_create(pairs: number, context: Pointer): Pointer;
  get_ovector_pointer(data: Pointer): Pointer;
  match_context_create(context: null): Pointer;
  set_match_limit(context: Pointer, limit: number): number;
  /** -1 is no limit. */
  set_offset_limit(context: Pointer, limit: number): number;
  set_callout(context: Pointer, callout: Pointer | null, data: null): number;
  set_heap_limit(context: Pointer, kibibytes: number): number;
  jit_stack_create(start: number, max: number, context: null): Pointer | null;
  jit_stack_assign(context: Pointer, callback: null, stack: Pointer): void;
  jit_stack_free(stack: Pointer): void;
}

const PROTOTYPES: Record<keyof NativeApi, [result: string, parameters: string]> = {
  config: ['int', 'uint32_t, void *'],
  compile: ['void *', 'void *, size_t, uint32_t, void *, void *, void *'],
  jit_compile: ['int', 'void *, uint32_t'],
  pattern_info: ['int', 'void *, uint32_t, void *'],
  code_free: ['void', 'void *'],
  match: ['int', 'void *, void *, size_t, size_t, int32_t, void *, void *'],
  substitute: [
    'int',
    'void *, void *, size_t, size_t, uint32_t, void *, void *, void *, size_t, void *, void *',
  ],
  get_error_message: ['int', 'int, void *, size_t'],
  general_context_create: ['void *', 'void *, void *, void *'],
  match_data_create: ['void *', 'uint32_t, void *'],
  get_ovector_pointer: ['void *', 'void *'],
  match_context_create: ['void *', 'void *'],
  set_match_limit: ['int', 'void *, uint32_t'],
  set_offset_limit: ['int', 'void *, intptr_t'],
  set_callout: ['int', 'void *, void *, void *'],
  set_heap_limit: ['int', 'void *, uint32_t'],
  jit_stack_create: ['void *', 'size_t, size_t, void *'],
  jit_stack_assign: ['void', 'void *, void *, void *'],
  jit_stack_free: ['void', 'void *'],
};

export function declareApi(library: LibraryHandle): NativeApi {
  const functions = Object.entries(PROTOTYPES).map(([name, [result, parameters]]) => [
    name,
    library.func(`${result} pcre2_${name}_8(${parameters})`),
  ]);
  return Object.fromEntries(functions) as NativeApi;
}

const MAX_PAIRS = 65_535;

/**
 * Creates PCRE2's match data inside a Buffer, so that offsets can be read without a foreign call. (`koffi.view` would
 * do the same, but aborts the process under Electron.) PCRE2 also uses this allocator for the interpreter's frames.
 */
export function createMatchData(api: NativeApi): { matchData: Pointer; offsets: Int32Array } {
  const koffi = loadKoffi();
  const blocks = new Map<Pointer, Buffer>();
  const malloc = (size: number): Pointer | null => {
    try {
      const block = Buffer.allocUnsafeSlow(size);
      blocks.set(koffi.address(block), block);
      return koffi.address(block);
    } catch {
      return null;
    }
  };
  const free = (address: Pointer): boolean => blocks.delete(address);
  const context = api.general_context_create(
    koffi.register(malloc, koffi.pointer(koffi.proto('void *', ['size_t', 'void *']))),
    koffi.register(free, koffi.pointer(koffi.proto('void', ['void *', 'void *']))),
    null,
  );

  const matchData = api.match_data_create(MAX_PAIRS, context);
  const block = blocks.get(matchData);
  if (!block) throw new Error('PCRE2 could not allocate its match data');
  const start = Number(api.get_ovector_pointer(matchData) - matchData);
  return { matchData, offsets: new Int32Array(block.buffer, start, (block.length - start) >> 2) };
}
