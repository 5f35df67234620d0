import type { EngineChoice, EngineInfo, PatternOptions } from '../../protocol/contract.js';
import { messageOf, XypcreError } from '../../protocol/errors.js';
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

/** A binding, with the patterns that it compiled most recently. */
export class Engine {
  readonly info: EngineInfo;
  private readonly cache = new Map<string, Pattern>();

  private constructor(
    readonly binding: Binding,
    readonly options: EngineOptions,
  ) {
    this.info = binding.info;
  }

  static open(options: EngineOptions): Engine {
    return Engine.openNative(options) ?? Engine.openWasm(options);
  }

  /** Returns `undefined` if the options lead to the wasm engine. */
  static openNative(options: EngineOptions): Engine | undefined {
    try {
      return options.engine === 'wasm'
        ? undefined
        : new Engine(new NativeBinding(options.libraryPath), options);
    } catch (error) {
      if (options.engine === 'auto') return undefined;
      const [cause] = messageOf(error).split('\n');
      throw new XypcreError('unavailable', `the native engine cannot be loaded: ${cause}`);
    }
  }

  static openWasm(options: EngineOptions): Engine {
    return new Engine(new WasmBinding(builtFile('pcre2.wasm')), options);
  }

  /** The pattern stays valid until `CACHED_PATTERNS` others have been asked for. */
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
   * Runs `use` with a pattern that calls `onStep` before each item that it tries. That is a hundred times slower,
   * but it is the one way to see inside a match, or to end one without ending the process.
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
