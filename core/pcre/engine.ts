import type { EngineChoice, EngineInfo, PatternOptions } from '../../protocol/contract.js';
import { XypcreError } from '../../protocol/errors.js';
import { reportedMessage } from '../log/log.js';
import { builtFile } from '../runtime/bundle-paths.js';
import { PCRE2, type Binding, type CalloutListener } from './binding.js';
import { NativeBinding } from './native.js';
import { Pattern } from './pattern.js';
import { WasmBinding } from './wasm.js';

export const CACHED_PATTERNS = 128;

export interface EngineOptions {
  engine: EngineChoice;
  libraryPath: string;
}

/** A PCRE2 binding, native or wasm, with a cache of the patterns that it compiled most recently. */
export class Engine {
  readonly info: EngineInfo;
  private readonly cache = new Map<string, Pattern>();

  private constructor(
    readonly binding: Binding,
    readonly options: EngineOptions,
    whyNotNative?: string,
  ) {
    this.info = { ...binding.info, whyNotNative };
  }

  static open(options: EngineOptions): Engine {
    const native = Engine.openNative(options);
    return native instanceof Engine ? native : Engine.openWasm(options, native);
  }

  /**
   * Opens the native engine. If the options call for the wasm engine, or allow falling back to it, returns the reason
   * instead.
   */
  static openNative(options: EngineOptions): Engine | string {
    if (options.engine === 'wasm')
      return `${process.env.XYPCRE_ENGINE ? 'XYPCRE_ENGINE' : 'the setting "engine"'} asks for wasm`;
    try {
      return new Engine(new NativeBinding(options.libraryPath), options);
    } catch (error) {
      const [cause = ''] = reportedMessage(error).split('\n');
      if (options.engine === 'auto') return `no PCRE2 library could be loaded (${cause})`;
      throw new XypcreError('unavailable', `the native engine cannot be loaded: ${cause}`);
    }
  }

  static openWasm(options: EngineOptions, whyNotNative: string): Engine {
    return new Engine(new WasmBinding(builtFile('pcre2.wasm')), options, whyNotNative);
  }

  /** The returned pattern is freed once `CACHED_PATTERNS` other patterns have been compiled. */
  compile(source: string, options: PatternOptions = {}): Pattern {
    const { fixed, ignoreCase, unicode, dialect } = options;
    const key = `${fixed},${ignoreCase},${unicode},${dialect},${source}`;
    const pattern = this.cache.get(key) ?? new Pattern(this.binding, source, options);
    this.cache.delete(key);
    this.cache.set(key, pattern);
    for (const [oldKey, oldest] of this.cache) {
      if (this.cache.size <= CACHED_PATTERNS) break;
      this.cache.delete(oldKey);
      oldest.code.free();
    }
    return pattern;
  }

  /**
   * Runs `use` with a pattern that calls `onCallout` before each item that it tries. That is a hundred times slower,
   * but it is the only way to see inside a match, or to stop one without killing the process.
   */
  withCallouts<Result>(
    source: string,
    options: PatternOptions,
    onCallout: CalloutListener,
    use: (pattern: Pattern) => Result,
  ): Result {
    const pattern = new Pattern(this.binding, source, options, PCRE2.AUTO_CALLOUT);
    this.binding.listen(onCallout);
    try {
      return use(pattern);
    } finally {
      this.binding.listen(undefined);
      pattern.code.free();
    }
  }
}
