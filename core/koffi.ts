import { existsSync } from 'node:fs';
import type * as koffi from 'koffi';
import { builtFile } from './bundle-paths.js';
import { lateRequire } from './late-require.js';

export type Koffi = typeof koffi;

let loaded: Koffi | undefined;

/** koffi is an optional dependency, so it is loaded only by callers that can do without. */
export function loadKoffi(): Koffi {
  // The package `koffi` takes 7 ms to find this one, and in the pinned version adds only deprecated names to it.
  const usual = builtFile('..', 'node_modules', '@koromix', `koffi-${process.platform}-${process.arch}`);
  return (loaded ??= lateRequire<Koffi>(existsSync(usual) ? usual : 'koffi'));
}

/** Throws where there is no koffi or no glibc. */
export function loadGlibc(): koffi.LibraryHandle {
  return loadKoffi().load('libc.so.6');
}
