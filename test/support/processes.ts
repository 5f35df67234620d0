import { execFileSync, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { afterAll, inject } from 'vitest';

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
  const folder = mkdtempSync(join(inject('scratchRoot'), 'f'));
  // Chromium's helper processes may write for a moment after the app has gone.
  afterFile(() => rm(folder, { recursive: true, force: true, maxRetries: 10 }));
  return folder;
}

/** A scratch folder with these files. A name that ends in a slash is a folder. */
export function folderOf(files: Record<string, string | Buffer>) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(join(folder, name.endsWith('/') ? name : dirname(name)), { recursive: true });
    if (!name.endsWith('/')) writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Files that hold their own first names, so that each can be told wherever it ends up. */
export const named = (...names: string[]) =>
  Object.fromEntries(names.map((name) => [name, name.endsWith('/') ? '' : name]));

/** The files in a folder and below, as `folderOf` takes them. Folders that hold something are left out. */
export function filesIn(folder: string, prefix = '') {
  const entries = readdirSync(join(folder, prefix), { withFileTypes: true });
  if (entries.length === 0 && prefix) return { [prefix]: '' };
  const content = (entry) =>
    entry.isDirectory()
      ? filesIn(folder, `${prefix}${entry.name}/`)
      : {
          [prefix + entry.name]: entry.isFile()
            ? readFileSync(join(folder, prefix, entry.name), 'utf8')
            : 'a link',
        };
  return Object.assign({}, ...entries.map(content));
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

  const bytes = () => Buffer.concat(chunks);
  const stdout = () => Buffer.concat(chunks).toString();
  const done = new Promise<{ status: number | string | null; stdout: string; stderr: string }>(
    (resolve, reject) => {
      child.on('error', reject);
      child.on('close', (status, signal) => resolve({ status: status ?? signal, stdout: stdout(), stderr }));
    },
  );
  afterFile(() => child.kill('SIGKILL'));
  return { child, done, bytes, stdout, stderr: () => stderr };
}

/** The environment of a command whose Node first runs this code, with `fs` in scope. Its workers do so too. */
export function preloading(code: string) {
  const path = join(folderOf({ 'preload.cjs': `const fs = require('node:fs');\n${code}` }), 'preload.cjs');
  return { NODE_OPTIONS: `--require ${JSON.stringify(path)}` };
}

export const startCli = (args: string[], options?: RunOptions) =>
  start(process.execPath, [CLI, ...args], options);
export const xypcre = (args: string[], options?: RunOptions) => startCli(args, options).done;

/** A shell command in which `xypcre` is the built command. */
export const shell = (script: string, options?: RunOptions) =>
  start('bash', ['-c', `xypcre() { "$0" "${CLI}" "$@"; }\n${script}`, process.execPath], options).done;

/** Runs the command on a terminal, and returns all that shows there. */
export const onTerminal = async (args: string, options?: RunOptions) =>
  (await shell(`SHELL=bash script -qec "'$0' '${CLI}' ${args}" /dev/null`, { input: null, ...options }))
    .stdout;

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
