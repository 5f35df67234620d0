import type { EngineInfo } from '../../protocol/contract.js';
import { loadKoffi } from '../runtime/koffi.js';
import {
  PCRE2,
  calloutAt,
  type Binding,
  type Code,
  type CalloutListener,
  type Text,
  type CompileFault,
} from './binding.js';
import { declareApi, type Pointer } from './native-api.js';
import { NativeCode } from './native-code.js';
import { openLibrary } from './native-library.js';
import { NativeMatcher } from './native-matcher.js';
import { isContinuation, Utf8Cursor } from './utf8.js';

/** A shared libpcre2-8, with its JIT. */
export class NativeBinding implements Binding {
  readonly info: EngineInfo;
  private readonly matcher: NativeMatcher;
  /** Converts offsets from the UTF-8 copy back to the subject. Unset if the two have the same offsets. */
  private cursor: Utf8Cursor | undefined;
  private onCallout: CalloutListener | undefined;
  private callout: Pointer | undefined;

  constructor(libraryPath: string) {
    const api = declareApi(openLibrary(libraryPath));
    const [jit, version] = [new Uint32Array(1), Buffer.alloc(64)];
    api.config(PCRE2.CONFIG_JIT, jit);
    api.config(PCRE2.CONFIG_VERSION, version);
    this.info = {
      kind: 'native',
      pcre2: version.toString('latin1', 0, version.indexOf(' ')),
      jit: jit[0] === 1,
    };
    this.matcher = new NativeMatcher(api, this.info.pcre2);
  }

  compile(source: string, flags: number): Code | CompileFault {
    const compiled = this.matcher.compile(source, flags);
    return typeof compiled === 'bigint' ? new NativeCode(this.matcher, compiled, source, flags) : compiled;
  }

  load(subject: Text): number {
    const { matcher } = this;
    matcher.load(subject);
    this.cursor = matcher.length === subject.length ? undefined : new Utf8Cursor(matcher.bytes);
    return matcher.length;
  }

  listen(onCallout: CalloutListener | undefined): void {
    this.onCallout = onCallout;
    this.matcher.api.set_callout(
      this.matcher.context,
      onCallout ? (this.callout ??= this.registerCallout()) : null,
      null,
    );
  }

  limitStart(lastStart: number | undefined): void {
    this.matcher.limitStart(lastStart);
  }

  capMatchLimit(cap: number | undefined): void {
    this.matcher.matchLimitCap = cap;
  }

  offset(slot: number): number {
    return this.matcher.offset(slot);
  }

  unitAt(offset: number): number {
    return this.matcher.bytes[offset] ?? 0;
  }

  nextCharacter(offset: number): number {
    const { bytes, length } = this.matcher;
    do offset++;
    while (offset < length && isContinuation(bytes[offset]));
    return offset;
  }

  toSubjectOffset(offset: number): number {
    return this.cursor ? this.cursor.toUnits(offset) : offset;
  }

  errorMessage(code: number): string {
    return this.matcher.errorMessage(code);
  }

  private registerCallout(): Pointer {
    const koffi = loadKoffi();
    let block = 0n;
    const step = calloutAt(koffi.sizeof('size_t'), (offset) => koffi.decode.uint32(block + BigInt(offset)));
    const callout = (pointer: Pointer): number => {
      block = pointer;
      return this.onCallout?.(step) === false ? PCRE2.ERROR_CALLOUT : 0;
    };
    return koffi.register(callout, koffi.pointer(koffi.proto('int', ['void *', 'void *'])));
  }
}
