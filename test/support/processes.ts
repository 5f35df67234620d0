import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, realpathSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll } from 'vitest';

export const CLI = resolve('dist/xypcre.cjs');
export const ENGINES = ['native', 'wasm'] as const;

/** Quadratic work that no limit of PCRE2 stops. */
export const HANG = { string: `${'a'.repeat(1_000_000)}.!`, pattern: 'a(?=\\w*+[!?])' };

const cleanUps: (() => unknown)[] = [];
export const afterFile = (cleanUp: () => unknown) => void cleanUps.push(cleanUp);
afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'xypcre-test-')));
  // Chromium's helper processes may write for a moment after the app has gone.
  afterFile(() => rm(folder, { recursive: true, force: true, maxRetries: 10 }));
  return folder;
}

export interface RunOptions {
  home?: string;
  env?: Record<string, string | undefined>;
  cwd?: string;
  /** `null` leaves standard input open. */
  input?: string | Buffer | null;
}

export function start(command: string, args: string[], { home, env, cwd, input = '' }: RunOptions = {}) {
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, XYPCRE_HOME: home ?? scratchFolder(), ...env },
  });
  const chunks: Buffer[] = [];
  let stderr = '';
  child.stdout.on('data', (chunk) => chunks.push(chunk));
  child.stderr.on('data', (chunk) => (stderr += chunk));
  child.stdin.on('error', () => undefined);
  if (input !== null) child.stdin.end(input);

  const stdout = () => Buffer.concat(chunks).toString();
  const done = new Promise<{ status: number | string | null; stdout: string; stderr: string }>(
    (resolve, reject) => {
      child.on('error', reject);
      child.on('close', (status, signal) => resolve({ status: status ?? signal, stdout: stdout(), stderr }));
    },
  );
  afterFile(() => child.kill('SIGKILL'));
  return { child, done, stdout, stderr: () => stderr };
}

export const startCli = (args: string[], options?: RunOptions) =>
  start(process.execPath, [CLI, ...args], options);
export const xypcre = (args: string[], options?: RunOptions) => startCli(args, options).done;

/** A shell command in which `xypcre` is the built command. */
export const shell = (script: string, options?: RunOptions) =>
  start('bash', ['-c', `xypcre() { "$0" "${CLI}" "$@"; }\n${script}`, process.execPath], options).done;

function processTable() {
  return execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'))
    .map(([pid, parent]) => ({ pid: Number(pid), parent: Number(parent) }));
}

export const isRunning = (pid: number) => processTable().some((entry) => entry.pid === pid);
export const childrenOf = (parent: number | undefined) =>
  processTable()
    .filter((entry) => entry.parent === parent)
    .map((entry) => entry.pid);
