import { resolve } from 'node:path';
import fc from 'fast-check';
import { vi } from 'vitest';

// `npm run fuzz` runs in mode `long`.
fc.configureGlobal({
  seed: Number(process.env.FUZZ_SEED ?? 7273),
  numRuns: import.meta.env.MODE === 'long' ? 1_000_000 : 1000,
});

for (const name of ['XYPCRE_HOME', 'XYPCRE_ENGINE', 'XYPCRE_APP']) delete process.env[name];

// Source that runs in a test finds the workers and other built files in dist/.
vi.mock('../../core/runtime/bundle-paths.js', () => ({
  builtFile: (...path: string[]) => resolve('dist', ...path),
}));
