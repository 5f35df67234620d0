import { createRequire } from 'node:module';
import type * as koffi from 'koffi';

export type Koffi = typeof koffi;

/** koffi is an optional dependency, so it is loaded only by callers that can do without. */
export function loadKoffi(): Koffi {
  return createRequire(__filename)('koffi') as Koffi;
}

/** Throws where there is no koffi or no glibc. */
export function loadGlibc(): koffi.LibraryHandle {
  return loadKoffi().load('libc.so.6');
}
