import { readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';

/** The other suites drive a POSIX shell, or need Xvfb. */
const SUITES: Record<string, string> = { win32: '{unit,windows}', darwin: '{unit,service}' };

export default defineConfig({
  // The workflow parser's source maps name files that it does not ship, which Vite would report one by one.
  plugins: [
    {
      name: 'no-maps',
      load: (id) => (/node_modules.@actions.*\.js$/.test(id) ? readFileSync(id, 'utf8') : undefined),
    },
  ],
  test: {
    include: [`test/${SUITES[process.platform] ?? '*'}/*.test.ts`],
    globalSetup: ['test/support/probe-desktop.ts', 'test/support/probe-windows.ts'],
    setupFiles: ['test/support/setup.ts'],
    // It imports JSON in a way that only a bundler takes.
    server: { deps: { inline: ['@actions/workflow-parser'] } },
    testTimeout: 60_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    expect: { requireAssertions: true, poll: { timeout: 20_000, interval: 25 } },
  },
});
