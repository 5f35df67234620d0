import { readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { SOURCE_FOLDERS } from './scripts/source-stamp.js';

const ROOT = process.cwd().replaceAll('\\', '/');

/** The other suites drive a POSIX shell, or need Xvfb. */
const SUITES: Record<string, string> = { win32: '{unit,windows}', darwin: '{unit,service}' };

/** `npm run test:quick` leaves out these suites and files, each of which takes many seconds. */
const SLOW = [
  'test/{desktop,windows,package,releases}/*',
  'test/*/*.fuzz.test.ts',
  'test/unit/{check,diagnosis,suggestions}.test.ts',
  'test/cli/{damage,find,folders,ending,hints,reading,rename,rename-fields,safe-rewriting,undo}.test.ts',
  'test/service/{cure,drop-folder,examples,identity,include-faults,jobs,limits,modules,settings,snippets}.test.ts',
];

export default defineConfig(({ mode }) => ({
  // The workflow parser's source maps name files that it does not ship, which Vite would report one by one.
  plugins: [
    {
      name: 'no-maps',
      load: (id) => (/node_modules.@actions.*\.js$/.test(id) ? readFileSync(id, 'utf8') : undefined),
    },
  ],
  test: {
    include: [`test/${SUITES[process.platform] ?? '*'}/*.test.ts`],
    exclude: mode === 'quick' ? SLOW : [],
    globalSetup: [
      'test/support/prepare-run.ts',
      ...(mode === 'quick' ? [] : ['test/support/probe-desktop.ts', 'test/support/probe-windows.ts']),
    ],
    // A test that runs dist/ does not import the source that it depends on.
    forceRerunTriggers: [`${ROOT}/{${SOURCE_FOLDERS.join()}}/**`, `${ROOT}/vitest.config.ts`],
    coverage: {
      include: ['{cli,client,core,main,preload,protocol,renderer}/**/*.{ts,tsx}'],
      exclude: ['{scripts,test}/**'],
      reporter: 'json',
      reportsDirectory: '.cache/coverage/in-process',
      reportOnFailure: true,
    },
    setupFiles: ['test/support/setup.ts'],
    // It imports JSON in a way that only a bundler takes.
    server: { deps: { inline: ['@actions/workflow-parser'] } },
    testTimeout: 60_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    expect: { requireAssertions: true, poll: { timeout: 20_000, interval: 25 } },
  },
}));
