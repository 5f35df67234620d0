import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type * as client from '../client/index.js';
import { findService } from '../protocol/discovery.js';

export const XYPCRE = [process.execPath, resolve('dist/xypcre.cjs')];
export const HANG = { string: `${'a'.repeat(1_000_000)}.!`, pattern: 'a(?=\\w*+[!?])' };

/** The built client, as users get it. */
export const { connect } = createRequire(import.meta.url)('../dist/client.cjs') as typeof client;

// Extra certificates slow every start of Node, which would flatter the command beside `node -e 0`.
delete process.env.NODE_EXTRA_CA_CERTS;

export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'xypcre-bench-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true })).setMaxListeners(0);
  return folder;
}

/** A scratch folder of small files, each with "old" in its name and in its text. */
export function folderWith(count: number): string {
  const folder = scratchFolder();
  for (let index = 0; index < count; index++)
    writeFileSync(join(folder, `old-${index}.txt`), `old text ${index}\n`.repeat(20));
  return folder;
}

export interface Running {
  home: string;
  pid: number;
  child: ChildProcess;
  client: client.Client;
}

/** Runs `use` against a service of its own, and waits for that to end. */
export async function withService<Result>(
  use: (service: Running) => Promise<Result>,
  [command = '', ...args]: string[] = [...XYPCRE, 'serve', '--port', '0'],
): Promise<Result> {
  const home = scratchFolder();
  const child = spawn(command, args, { env: { ...process.env, XYPCRE_HOME: home }, stdio: 'ignore' });
  const exited = once(child, 'exit');
  try {
    while (!findService(home) && child.exitCode === null) await sleep(20);
    const connected = await connect({ home, name: 'bench' });
    return await use({ home, child, pid: child.pid ?? 0, client: connected });
  } finally {
    child.kill();
    await exited;
  }
}

export function processTree(pid: number): number[] {
  const table = execFileSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' });
  const pairs = table
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  const below = (parent: number): number[] => [
    parent,
    ...pairs.flatMap(([child = 0, its]) => (its === parent ? below(child) : [])),
  ];
  return below(pid);
}

/** In MiB, from Linux's /proc. `Pss` shares out the pages that processes have in common; `VmHWM` is the peak. */
export function memoryOf(pids: number[], field: 'Pss' | 'VmRSS' | 'VmHWM'): number {
  const kibibytes = (pid: number): number => {
    try {
      const text = readFileSync(`/proc/${pid}/${field === 'Pss' ? 'smaps_rollup' : 'status'}`, 'utf8');
      return Number(new RegExp(`^${field}:\\s+(\\d+)`, 'm').exec(text)?.[1] ?? 0);
    } catch {
      return 0;
    }
  };
  return pids.reduce((sum, pid) => sum + kibibytes(pid), 0) / 1024;
}

/** The peaks of the command and its worker, added up, though they share Node's own pages. */
export async function commandPeak(args: string[], XYPCRE_ENGINE = ''): Promise<number> {
  const [node = '', ...script] = XYPCRE;
  const child = spawn(node, [...script, ...args], {
    env: { ...process.env, XYPCRE_ENGINE, XYPCRE_HOME: scratchFolder() },
    stdio: 'ignore',
  });
  let pids: number[] = [];
  let peak = 0;
  while (child.exitCode === null) {
    if (pids.length < 2) pids = processTree(child.pid ?? 0);
    peak = Math.max(peak, memoryOf(pids, 'VmHWM'));
    await sleep(2);
  }
  if (child.exitCode !== 0) throw new Error(`xypcre ${args.join(' ')} failed`);
  return peak;
}
