#!/usr/bin/env node
import { readFileSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { builtFile } from '../core/bundle-paths.js';

/**
 * Starts the command from V8's code cache, which the build makes by running it once. Compiling the command would
 * take a quarter of its whole run. V8 ignores a cache that another version has made, and then compiles as usual.
 */

const path = builtFile('command.cjs');
const cachePath = builtFile('command.cache');

function readCache(): Buffer | undefined {
  try {
    return readFileSync(cachePath);
  } catch {
    return undefined;
  }
}

const source = `(function (require, __filename, __dirname) {${readFileSync(path, 'utf8')}\n})`;
const script = new Script(source, { filename: path, cachedData: readCache() });
if (process.env.XYPCRE_WRITE_CODE_CACHE)
  process.on('exit', () => writeFileSync(cachePath, script.createCachedData()));
(script.runInThisContext() as (...scope: unknown[]) => void)(require, path, builtFile());
