import type * as koffi from 'koffi';
import { lateRequire } from './late-require.js';

export type Koffi = typeof koffi;

let loaded: Koffi | undefined;

/** koffi is an optional dependency, so it is loaded only by callers that can do without. */
export function loadKoffi(): Koffi {
  return (loaded ??= lateRequire<Koffi>('koffi'));
}

/** Throws where there is no koffi or no glibc. */
export function loadGlibc(): koffi.LibraryHandle {
  return loadKoffi().load('libc.so.6');
}
