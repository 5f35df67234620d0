import type { EngineChoice, EngineInfo } from '../../protocol/contract.js';
import { messageOf, XypcreError } from '../../protocol/errors.js';
import type { Binding } from './binding.js';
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

  constructor(private readonly binding: Binding) {
    this.info = binding.info;
  }

  static open({ engine, libraryPath }: EngineOptions, wasmPath: string): Engine {
    try {
      if (engine !== 'wasm') return new Engine(new NativeBinding(libraryPath));
    } catch (error) {
      const [cause] = messageOf(error).split('\n');
      if (engine === 'native')
        throw new XypcreError('unavailable', `the native engine cannot be loaded: ${cause}`);
    }
    return new Engine(new WasmBinding(wasmPath));
  }

  /** The pattern stays valid until `CACHED_PATTERNS` others have been asked for. */
  compile(source: string): Pattern {
    const pattern = this.cache.get(source) ?? new Pattern(this.binding, source);
    this.cache.delete(source);
    this.cache.set(source, pattern);
    for (const [oldSource, oldest] of this.cache) {
      if (this.cache.size <= CACHED_PATTERNS) break;
      this.cache.delete(oldSource);
      oldest.code.free();
    }
    return pattern;
  }
}
