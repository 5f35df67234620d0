import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { inject } from 'vitest';
import { afterFile, scratchFolder } from './processes.js';

export const windowsNode: string = inject('windowsNode');
export const underWine = process.platform !== 'win32';

/** The DLL that scenarios use, if not the wasm engine. */
export const library = process.env.WINDOWS_PCRE2;

/** A path of this system, as Windows code names it. */
export const windowsPath = (path: string) =>
  underWine ? `Z:${resolve(path).replaceAll('/', '\\')}` : resolve(path);

/**
 * Runs a function in Windows' node.exe, and returns its result. Only the function's text travels, so it can use
 * nothing but its two arguments: the kit in windows-kit.cjs, and `data`.
 */
export async function inWindows(scenario: (kit, data) => unknown, data: unknown = null) {
  const folder = scratchFolder();
  const [script, result] = [join(folder, 'scenario.cjs'), join(folder, 'result.json')];
  const literal = (path: string) => JSON.stringify(windowsPath(path));
  const run = `require(${literal('test/support/windows-kit.cjs')}).run`;
  writeFileSync(
    script,
    `${run}(${scenario}, ${JSON.stringify(data)}, ${literal(result)}, ${library ? literal(library) : undefined});`,
  );
  // Under Wine, Node cannot use a Unix pipe as a standard stream.
  const child = spawn(windowsNode, [windowsPath(script)], { stdio: 'ignore' });
  afterFile(() => child.kill());
  await once(child, 'exit');
  const { value, error } = JSON.parse(readFileSync(result, 'utf8'));
  if (error) throw new Error(error);
  return value;
}
