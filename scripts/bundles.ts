import { resolve } from 'node:path';
import type { BuildOptions, Plugin } from 'esbuild';

/** Bundles that run under Node, by their name in dist/. */
const NODE_ENTRIES = {
  xypcre: 'cli/index.ts',
  client: 'client/index.ts',
  supervisor: 'cli/pattern/supervisor.ts',
  'file-worker': 'cli/pattern/file-worker.ts',
  'legacy-codecs': 'core/files/legacy-codecs.ts',
  'token-command': 'cli/token.ts',
  'serve-command': 'cli/serve.ts',
  'service-commands': 'cli/service.ts',
  'app-commands': 'cli/app/index.ts',
  worker: 'main/jobs/worker.ts',
  desktop: 'main/index.ts',
  'auto-updater': 'main/desktop/auto-updater.ts',
};

/** A dynamic import of another entry loads that entry's bundle; esbuild splits code for ES modules only. */
const lazyBundles: Plugin = {
  name: 'lazy-bundles',
  setup(build) {
    const names = new Map(Object.entries(NODE_ENTRIES).map(([name, path]) => [resolve(path), name]));
    build.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      const name = kind === 'dynamic-import' && names.get(resolve(resolveDir, path.replace(/\.js$/, '.ts')));
      return name ? { path: `./${name}.cjs`, external: true } : undefined;
    });
  },
};

/** CommonJS starts faster than ES modules. The targets are those of Electron 25, the oldest that is tested. */
export const BUNDLES: BuildOptions[] = [
  {
    entryPoints: NODE_ENTRIES,
    platform: 'node',
    target: 'node18',
    outExtension: { '.js': '.cjs' },
    external: ['electron', 'bufferutil', 'utf-8-validate'],
    supported: { 'dynamic-import': false },
    plugins: [lazyBundles],
  },
  {
    entryPoints: { preload: 'preload/index.ts' },
    format: 'cjs',
    target: 'chrome114',
    outExtension: { '.js': '.cjs' },
    external: ['electron'],
  },
  {
    entryPoints: { 'renderer/page': 'renderer/index.tsx', 'renderer/index': 'renderer/index.html' },
    target: 'chrome114',
    loader: { '.html': 'copy', '.svg': 'dataurl' },
  },
];
