import type { EngineInfo } from '../../protocol/contract.js';
import { log } from '../log/log.js';

export function describeEngine({ pcre2, kind, jit }: EngineInfo): string {
  return `PCRE2 ${pcre2}, ${kind}${jit ? ' with JIT' : ''}`;
}

export function describeFallback(whyNotNative: string): string {
  return `the native engine is not in use: ${whyNotNative}`;
}

export function logEngine(info: EngineInfo): void {
  log(`engine: ${describeEngine(info)}`);
  if (info.whyNotNative) log(describeFallback(info.whyNotNative));
}
