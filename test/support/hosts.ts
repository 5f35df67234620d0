import { spawnSync } from 'node:child_process';
import { cpSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'vitest';
import { CLI, scratchFolder, start, type RunOptions } from './processes.js';

/** Runs scripts in the real hosts, in a folder that has the modules. */

const PYTHON = process.env.PYTHON ?? 'python3';

/** A test that needs a program. Without it, the test is skipped, or in CI fails. */
export function testWith(program: string) {
  const isMissing = spawnSync(program, ['--version']).error !== undefined && !process.env.CI;
  if (isMissing) console.warn(`Tests were skipped: there is no ${program}.`);
  return test.skipIf(isMissing);
}

function startScript(program: string, flags: string[], name: string, code: string, options: RunOptions) {
  const cwd = scratchFolder();
  cpSync('dist/hosts', cwd, { recursive: true });
  writeFileSync(join(cwd, name), code);
  return start(program, [...flags, name], { cwd, ...options });
}

/** `-S` hides every installed package. */
export const python = {
  test: testWith(PYTHON),
  run: (path: string, options: RunOptions) => start(PYTHON, ['-S', path], options).done,
  start: (code: string, options: RunOptions = {}, name = 'größe.py') =>
    startScript(PYTHON, ['-S', '-X', 'utf8'], name, code, options),
};

export const powerShell = {
  test: testWith('pwsh'),
  start(code: string, options: RunOptions = {}, name = 'größe.ps1') {
    const bin = scratchFolder();
    symlinkSync(CLI, join(bin, 'xypcre'));
    const env = {
      PATH: bin + delimiter + process.env.PATH,
      POWERSHELL_TELEMETRY_OPTOUT: '1',
      POWERSHELL_UPDATECHECK: 'Off',
      ...options.env,
    };
    const strict = `Set-StrictMode -Version Latest\n${code}`;
    return startScript('pwsh', ['-NoProfile', '-NonInteractive', '-File'], name, strict, { ...options, env });
  },
};
