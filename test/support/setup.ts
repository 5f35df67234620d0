import fc from 'fast-check';

// `npm run fuzz` runs in mode `long`.
fc.configureGlobal({
  seed: Number(process.env.FUZZ_SEED ?? 7273),
  numRuns: import.meta.env.MODE === 'long' ? 1_000_000 : 1000,
});

for (const name of ['XYPCRE_HOME', 'XYPCRE_ENGINE', 'XYPCRE_APP']) delete process.env[name];
