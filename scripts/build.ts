import { spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import ts from 'typescript';
import { isTrustedUrl } from '../protocol/feed-url.js';
import { BUNDLES } from './bundles.js';
import { drawIcons } from './icons.js';
import { collectNotices } from './notices.js';
import { patchedWasm, WASM_SOURCE } from './patch-wasm.js';
import { sourceStamp, STAMP_FILE } from './source-stamp.js';

/** Builds all of dist/. */

const { version } = JSON.parse(readFileSync('package.json', 'utf8')) as { version: string };
const updateFeed = process.env.XYPCRE_UPDATE_FEED ?? '';
if (updateFeed && !isTrustedUrl(updateFeed))
  throw new Error('XYPCRE_UPDATE_FEED must be an HTTPS or loopback URL');

/** The client's declarations, as CommonJS, which both `import` and `require` can read. */
function emitTypes(): void {
  const program = ts.createProgram(['client/index.ts'], {
    declaration: true,
    emitDeclarationOnly: true,
    noCheck: true,
    strict: true,
    module: ts.ModuleKind.Preserve,
    rootDir: '.',
    outDir: 'dist/types',
  });
  program.emit();
  writeFileSync('dist/types/package.json', '{ "type": "commonjs" }\n');
}

/** Copies the XYplorer files with Windows line ends, and fills in the feed from which the include downloads the app. */
function copyInclude(): void {
  const feed = `$xyp_feed = '${updateFeed.replaceAll("'", "''")}';`;
  mkdirSync('dist/xyplorer');
  for (const name of ['xypcre.xyi', 'xypcre-check.xys']) {
    const source = readFileSync(`xyplorer/${name}`, 'utf8');
    writeFileSync(
      `dist/xyplorer/${name}`,
      source.replace("$xyp_feed = '';", () => feed).replace(/\r?\n/g, '\r\n'),
    );
  }
}

/**
 * Makes V8's code cache (see cli/start.ts). It holds only functions that have run, so the command is run in several
 * common ways.
 */
function writeCodeCache(): void {
  const env = {
    ...process.env,
    XYPCRE_WRITE_CODE_CACHE: '1',
    XYPCRE_HOME: 'dist/no-home',
    XYPCRE_ENGINE: '',
  };
  for (const args of [
    ['match', 'xypcre', 'LICENSE'],
    ['replace', '(a)', '$1', '--lines'],
    ['replace', 'a', 'b'],
    ['match', '\\w+', '--string', 'a'],
    ['rename', 'L', 'l', 'LICENSE'],
  ]) {
    spawnSync(process.execPath, ['dist/xypcre.cjs', ...args], { env, input: 'a\n' });
  }
}

const stamp = sourceStamp();
rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
const results = await Promise.all(
  BUNDLES.map((options) =>
    build({
      bundle: true,
      outdir: 'dist',
      metafile: true,
      logLevel: 'warning',
      define: { BUILD_INFO: JSON.stringify({ version, updateFeed }) },
      ...options,
    }),
  ),
);
chmodSync('dist/xypcre.cjs', 0o755);
writeFileSync('dist/pcre2.wasm', patchedWasm());
const inputs = results.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {}));
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', collectNotices([...inputs, WASM_SOURCE]));
writeCodeCache();
drawIcons();
copyInclude();
mkdirSync('dist/hosts');
for (const name of ['xypcre.psm1', 'xypcre.py']) copyFileSync(`hosts/${name}`, `dist/hosts/${name}`);
emitTypes();
writeFileSync(STAMP_FILE, stamp);
