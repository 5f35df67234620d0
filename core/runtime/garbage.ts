import type * as v8 from 'node:v8';
import { runInNewContext } from 'node:vm';
import { lateRequire } from './late-require.js';

type Collect = (options?: { type: 'minor' }) => void;

let gc: Collect | undefined;

/**
 * Forces a garbage collection. V8 decides by the size of its own heap, and so lets tens of megabytes of dead Buffers
 * pile up. A `minor` collection looks only at new objects.
 */
export function collectGarbage(options?: { type: 'minor' }): void {
  if (!gc) {
    lateRequire<typeof v8>('node:v8').setFlagsFromString('--expose-gc');
    gc = runInNewContext('globalThis.gc') as Collect | undefined;
  }
  // Some versions of V8 take any argument, even `undefined`, to mean a minor collection.
  if (options) gc?.(options);
  else gc?.();
}
