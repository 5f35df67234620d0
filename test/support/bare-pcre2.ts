import { PCRE2 } from '../../core/pcre/binding.js';
import { NativeBinding } from '../../core/pcre/native.js';

/** See `core/pcre/jit-bugs.ts`. */
const MAY_CRASH_JIT = /\(\?1\(2\)\)|\(\*naplb:/;

/** The native library with none of xypcre's workarounds. Its patterns are fit for a `Scan`. */
export class BarePcre2 {
  readonly binding = new NativeBinding('');

  /** Calls `use` with the pattern as the JIT runs it, and as the interpreter does. */
  withBothModes(source: string, use) {
    const { binding } = this;
    const { matcher } = binding;
    const pointer = matcher.compile(`(*ANYCRLF)(*BSR_ANYCRLF)${source}`, PCRE2.UTF);
    if (!MAY_CRASH_JIT.test(source)) matcher.api.jit_compile(pointer, PCRE2.JIT_COMPLETE);
    const inMode = (mode: number) => ({
      binding,
      code: { match: (offset, options) => matcher.match(pointer, offset, options | mode) },
      crlfIsNewline: !source.includes('(*LF)'),
      seesSearchStart: source.includes('\\G'),
    });
    try {
      return use(inMode(0), inMode(PCRE2.NO_JIT));
    } finally {
      matcher.api.code_free(pointer);
    }
  }
}
