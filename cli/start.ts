#!/usr/bin/env node
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { startLogging, WHERE_TO_LOOK } from '../core/log/log.js';
import { builtFile } from '../core/runtime/bundle-paths.js';
import { lateRequire } from '../core/runtime/late-require.js';
import { printable } from '../core/text/printable.js';
import { messageOf } from '../protocol/errors.js';
import type * as command from './index.js';
import { spawnAhead } from './pattern/worker/spawn.js';

/**
 * The command's entry point. It loads the command from V8's code cache, which the build makes, because compiling would
 * take a quarter of the command's run.
 *
 * A cache works only with the executable that made it. V8 checks only its own version, and crashes on a cache from
 * another platform's Node. So the cache's file name identifies that executable, and any other Node compiles as usual.
 */

const CACHED_BUNDLES = ['./command.cjs', './rename-command.cjs'];
const maker = [process.version, process.platform, process.arch, statSync(process.execPath).size].join('-');

function readCache(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** A replacement for `require` that uses the code cache for the bundles that have one. */
function load(name: string): unknown {
  if (!CACHED_BUNDLES.includes(name)) return lateRequire(name);
  const path = builtFile(name);
  const cachePath = path.replace(/cjs$/, `${maker}.cache`);
  const source = `(function (require, module, __filename, __dirname) {\n${readFileSync(path, 'utf8')}\n})`;
  // lineOffset discounts the wrapper's first line, so that stacks match the source map.
  const script = new Script(source, { filename: path, lineOffset: -1, cachedData: readCache(cachePath) });
  if (process.env.XYPCRE_WRITE_CODE_CACHE)
    process.on('exit', () => writeFileSync(cachePath, script.createCachedData()));
  const bundle = { exports: {} };
  (script.runInThisContext() as (...scope: unknown[]) => void)(load, bundle, path, builtFile());
  return bundle.exports;
}

startLogging();
// Node's own report would print a whole line of the bundle.
process.on('uncaughtException', (error) => {
  process.stderr.write(`xypcre: ${printable(messageOf(error))} (${WHERE_TO_LOOK})\n`);
  process.exit(2);
});

const args = process.argv.slice(2);
const worker = spawnAhead(args);
(load('./command.cjs') as typeof command).main(args, worker);
