import fc from 'fast-check';

// `npm run fuzz` sets these for a long run.
fc.configureGlobal({
  seed: Number(process.env.FUZZ_SEED ?? 7273),
  numRuns: Number(process.env.FUZZ_RUNS ?? 1000),
});

for (const name of ['XYPCRE_HOME', 'XYPCRE_ENGINE', 'XYPCRE_APP']) delete process.env[name];
