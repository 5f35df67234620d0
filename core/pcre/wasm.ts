import type { EngineInfo } from '../../protocol/contract.js';
import { XypcreError } from '../../protocol/errors.js';
import { matchLimitFor, PCRE2, calloutAt } from './binding.js';
import type { Binding, Code, CompileFault, CalloutListener, Text } from './binding.js';
import { toUtf16, Utf8Cursor } from './utf8.js';
import { STATICS, WasmModule } from './wasm-module.js';

const SCRATCH_UNITS = 32_768;
const LONE_SURROGATES = /\p{Surrogate}/gu;

/** PCRE2's 16-bit interpreter, compiled to WebAssembly. It is the fallback engine, which works everywhere. */
export class WasmBinding implements Binding {
  readonly info: EngineInfo;
  private readonly wasm: WasmModule;
  private readonly scratch: number;
  private readonly message: number;

  private subject: number;
  private length = 0;
  private cursor: Utf8Cursor | undefined;
  private offsets = 0;
  private matchLimitCap: number | undefined;

  constructor(modulePath: string) {
    this.wasm = new WasmModule(modulePath);
    this.subject = this.scratch = this.allocate(SCRATCH_UNITS);
    this.message = this.allocate(256);
    this.wasm.exports._version(this.message);
    this.info = { kind: 'wasm', pcre2: this.readString(this.message).replace(/ .*/, ''), jit: false };

    // V8 compiles the wasm code at the first match. Do one now, so that no job pays for that in time or peak memory.
    const trial = this.compile('', PCRE2.UTF) as Code;
    trial.match(this.load(''), 0);
    trial.free();
  }

  compile(source: string, flags: number): Code | CompileFault {
    const { exports } = this.wasm;
    const pointer = this.allocate(source.length);
    const code = exports._pcre2_compile_16(pointer, this.write(source, pointer), flags);
    exports._free(pointer);
    if (code === 0) {
      const error = this.word(STATICS.compileError);
      return {
        code: error,
        message: this.errorMessage(error),
        offset: this.word(STATICS.compileErrorOffset),
      };
    }

    const matchData = exports._createMatchData(code);
    const offsets = exports._getOvectorPointer(matchData);
    return {
      groupCount: exports._getCaptureCount(code),
      names: this.readNames(code),
      match: (offset, options) => {
        this.offsets = offsets;
        return exports._pcre2_match_16(code, this.subject, this.length, offset, options, matchData);
      },
      sourceOffset: (offset) => offset,
      free: () => {
        exports._destroyMatchData(matchData);
        exports._destroyCode(code);
      },
    };
  }

  load(subject: Text): number {
    if (this.subject !== this.scratch) this.wasm.exports._free(this.subject);
    this.subject = this.scratch;
    if (subject.length > SCRATCH_UNITS) this.subject = this.allocate(subject.length);

    if (typeof subject === 'string') {
      this.length = this.write(subject, this.subject);
      this.cursor = undefined;
    } else {
      this.length = toUtf16(subject, this.wasm.units.subarray(this.subject >> 1));
      this.cursor = this.length === subject.length ? undefined : new Utf8Cursor(subject);
    }
    const { words } = this.wasm;
    words[STATICS.matchLimit >> 2] = words[STATICS.depthLimit >> 2] = matchLimitFor(
      this.length,
      this.matchLimitCap,
    );
    return this.length;
  }

  listen(onCallout: CalloutListener | undefined): void {
    let block = 0;
    const step = calloutAt(4, (offset) => this.word(block + offset));
    const callout = (pointer: number): number => {
      block = pointer;
      return onCallout?.(step) === false ? PCRE2.ERROR_CALLOUT : 0;
    };
    this.wasm.setCallout(onCallout && callout);
  }

  limitStart(lastStart: number | undefined): void {
    this.wasm.words[STATICS.offsetLimit >> 2] = lastStart ?? -1;
  }

  capMatchLimit(cap: number | undefined): void {
    this.matchLimitCap = cap;
  }

  offset(slot: number): number {
    return this.word(this.offsets + 4 * slot);
  }

  unitAt(offset: number): number {
    return this.wasm.units[(this.subject >> 1) + offset] ?? 0;
  }

  nextCharacter(offset: number): number {
    return offset + ((this.unitAt(offset) & 0xfc00) === 0xd800 ? 2 : 1);
  }

  toSubjectOffset(offset: number): number {
    return this.cursor ? this.cursor.toBytes(offset) : offset;
  }

  errorMessage(code: number): string {
    this.wasm.exports._pcre2_get_error_message_16(code, this.message, 256);
    return this.readString(this.message);
  }

  private allocate(units: number): number {
    const pointer = this.wasm.exports._malloc(2 * units + 2);
    if (pointer === 0)
      throw new XypcreError('too_large', 'the subject does not fit in the memory of the wasm engine');
    return pointer;
  }

  private write(text: string, pointer: number): number {
    this.wasm.bytes.write(text.replace(LONE_SURROGATES, '\ufffd'), pointer, 2 * text.length, 'utf16le');
    return text.length;
  }

  private word(address: number): number {
    return this.wasm.words[address >> 2] ?? -1;
  }

  private readString(pointer: number): string {
    return this.wasm.bytes.toString('utf16le', pointer, 2 * this.wasm.units.indexOf(0, pointer >> 1));
  }

  /** An entry of the name table is a group number and a NUL-ended name. */
  private readNames(code: number): Code['names'] {
    const { exports } = this.wasm;
    const table = exports._getMatchNameTable(code);
    const entrySize = 2 * exports._getMatchNameTableEntrySize(code);
    return Array.from({ length: exports._getMatchNameCount(code) }, (_, index) => {
      const entry = table + index * entrySize;
      return { group: this.wasm.bytes.readUInt16LE(entry), name: this.readString(entry + 2) };
    });
  }
}
