import fs from 'node:fs';
import { relative, resolve } from 'node:path';
import type { BuildOptions, Plugin } from 'esbuild';

/** Bundles that run under Node, by their name in dist/. */
const NODE_ENTRIES = {
  xypcre: 'cli/start.ts',
  command: 'cli/index.ts',
  client: 'client/index.ts',
  'http-client': 'client/http.ts',
  'command-worker': 'cli/pattern/worker/entry.ts',
  folders: 'cli/folders.ts',
  'token-command': 'cli/token.ts',
  'rename-command': 'cli/rename/index.ts',
  'undo-command': 'cli/rename/undo.ts',
  'understand-commands': 'cli/understand.ts',
  'completions-command': 'cli/completions/index.ts',
  'serve-command': 'cli/serve.ts',
  'service-commands': 'cli/service.ts',
  'app-commands': 'cli/app/index.ts',
  'encoding-libraries': 'core/encodings/encoding-libraries.ts',
  worker: 'core/worker/entry.ts',
  diagnose: 'core/advice/diagnosis/diagnose.ts',
  'trial-worker': 'core/advice/diagnosis/trial-worker.ts',
  desktop: 'main/index.ts',
  'auto-updater': 'main/desktop/updates/auto-updater.ts',
};

/** Makes a dynamic import of another entry load that entry's bundle. esbuild can split code only for ES modules. */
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

/** These read the app's own files, which in a package lie in `app.asar`. */
const READS_OWN_FILES = /^(?:cli.start\.ts|core.runtime.koffi\.ts|core.log.stack\.ts|core.pcre.)/;

/**
 * The source of a module that re-exports each function of `fs` by name. For a CommonJS module, esbuild would copy all
 * exports once per importer, at every start.
 */
const PLAIN_FS = [
  `const fs = process.versions.electron ? require('original-fs') : require('node:fs');`,
  ...Object.keys(fs).map((name) => `export const ${name} = /* @__PURE__ */ Reflect.get(fs, '${name}');`),
].join('\n');

/**
 * Electron's `fs` treats every file named `*.asar` as a folder. So code that touches a user's files gets Node's
 * original `fs`.
 */
const plainFileSystem: Plugin = {
  name: 'plain-file-system',
  setup(build) {
    const namespace = 'plain';
    build.onResolve({ filter: /^node:fs$/, namespace: 'file' }, ({ path, importer }) => {
      const file = relative('.', importer);
      return /^(?:cli|core|main)\b/.test(file) && !READS_OWN_FILES.test(file)
        ? { path, namespace }
        : undefined;
    });
    build.onLoad({ filter: /./, namespace }, () => ({ contents: PLAIN_FS }));
  },
};

/** CommonJS starts faster than ES modules. The targets are those of Electron 33, the oldest that is tested. */
export const BUNDLES: BuildOptions[] = [
  {
    entryPoints: NODE_ENTRIES,
    platform: 'node',
    target: 'node20',
    outExtension: { '.js': '.cjs' },
    external: ['electron', 'original-fs', 'utf-8-validate'],
    alias: { bufferutil: './core/runtime/ws-frame-mask.ts' },
    // Otherwise esbuild turns a regex literal with \p into a constructor call, which it cannot drop when unused, and
    // which takes milliseconds.
    supported: { 'dynamic-import': false, 'regexp-unicode-property-escapes': true },
    // Less to read at each start. Names stay, for stack traces.
    minifyWhitespace: true,
    // For core/log/stack.ts.
    sourcemap: 'external',
    sourcesContent: false,
    plugins: [lazyBundles, plainFileSystem],
  },
  {
    // electron-builder loads this as its hook. It is not shipped.
    entryPoints: { 'after-pack': 'scripts/after-pack.ts' },
    platform: 'node',
    outExtension: { '.js': '.cjs' },
    packages: 'external',
  },
  {
    entryPoints: { preload: 'preload/index.ts' },
    format: 'cjs',
    target: 'chrome130',
    outExtension: { '.js': '.cjs' },
    external: ['electron'],
  },
  {
    entryPoints: { 'renderer/page': 'renderer/index.tsx', 'renderer/index': 'renderer/index.html' },
    target: 'chrome130',
    loader: { '.html': 'copy', '.svg': 'dataurl' },
  },
];
