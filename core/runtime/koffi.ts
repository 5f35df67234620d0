import { existsSync } from 'node:fs';
import type * as os from 'node:os';
import type * as koffi from 'koffi';
import { builtFile } from './bundle-paths.js';
import { lateRequire } from './late-require.js';

export type Koffi = typeof koffi;

let loaded: Koffi | undefined;

/** Loads koffi, the FFI library. It is an optional dependency, so callers must be able to handle this throwing. */
export function loadKoffi(): Koffi {
  // Load the platform's binary package directly. Going through `koffi` takes 7 ms more, and in the pinned version adds
  // only deprecated names.
  const usual = builtFile('..', 'node_modules', '@koromix', `koffi-${process.platform}-${process.arch}`);
  return (loaded ??= lateRequire<Koffi>(existsSync(usual) ? usual : 'koffi'));
}

let isInstalled: boolean | undefined;

export function hasKoffi(): boolean {
  try {
    return (isInstalled ??= Boolean(loadKoffi()));
  } catch {
    return (isInstalled = false);
  }
}

/** Throws where there is no koffi or no glibc. */
export function loadGlibc(): koffi.LibraryHandle {
  return loadKoffi().load('libc.so.6');
}

/** The C library of macOS. */
export function loadLibSystem(): koffi.LibraryHandle {
  return loadKoffi().load('/usr/lib/libSystem.B.dylib');
}

/** The name of the error of the last call through koffi, such as `EEXIST`. */
export function lastErrno(): string {
  const errno = loadKoffi().errno();
  const { constants } = lateRequire<typeof os>('node:os');
  return Object.entries(constants.errno).find(([, number]) => number === errno)?.[0] ?? `error ${errno}`;
}
