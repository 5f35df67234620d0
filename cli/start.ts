#!/usr/bin/env node
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { builtFile } from '../core/bundle-paths.js';

/**
 * Starts the command from V8's code cache, which the build makes by running it once. Compiling the command would
 * take a quarter of its whole run.
 *
 * A cache fits only the executable that made it. V8 checks its own version and no more, and crashes on a cache from
 * another platform's Node. So the file's name says what made it, and any other Node compiles as usual.
 */

const path = builtFile('command.cjs');
const maker = [process.version, process.platform, process.arch, statSync(process.execPath).size].join('-');
const cachePath = builtFile(`command.${maker}.cache`);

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
