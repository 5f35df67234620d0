import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { columns } from '../cli/output/terminal.js';

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Median milliseconds of each contender. They take turns, so that a change in the machine's mood hits all. */
export async function race<Name extends string>(
  contenders: Record<Name, () => Promise<unknown>>,
  rounds: number,
  perTurn = 1,
  beforeTurn?: () => void,
): Promise<Record<Name, number>> {
  const entries = Object.entries<() => Promise<unknown>>(contenders).map(([name, run]) => ({
    name,
    run,
    times: [] as number[],
  }));
  // Round 0 warms up.
  for (let round = 0; round <= rounds; round++) {
    for (const { run, times } of entries) {
      beforeTurn?.();
      for (let turn = 0; turn < perTurn; turn++) {
        const started = performance.now();
        await run();
        if (round > 0) times.push(performance.now() - started);
      }
    }
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)])) as Record<Name, number>;
}

interface RunOptions {
  env?: NodeJS.ProcessEnv;
  cwd?: string;
  input?: string;
}

/** Runs a command to its end, and returns a digest of its output. */
export async function run(
  [command = '', ...args]: string[],
  { env, cwd, input }: RunOptions = {},
): Promise<string> {
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  child.stdin.end(input);
  const hash = createHash('sha1');
  child.stdout.on('data', (chunk: Buffer) => hash.update(chunk));
  const [status] = (await once(child, 'close')) as [number | null];
  if (status !== 0 && status !== 1) throw new Error(`${command} ended with ${status}`);
  return hash.digest('hex');
}

/**
 * Milliseconds that a command takes when a shell starts it. Node is slow at starting a process, which would
 * count against a peer when xypcre's side starts none.
 */
export function timeInShell(command: string[], times: number): number {
  const loop = `started=$(date +%s%N); for _ in $(seq ${times}); do "$@" >/dev/null; done; echo $(($(date +%s%N) - started))`;
  return Number(spawnSync('sh', ['-c', loop, '-', ...command]).stdout) / 1e6 / times;
}

export function digest(text: string): string {
  return createHash('sha1').update(text).digest('hex');
}

export function assertAgree(work: string, outputs: string[]): void {
  if (new Set(outputs).size !== 1) throw new Error(`the peers disagree on ${work}`);
}

export type Row = (string | number)[];

export const COMPARISON: Row = ['work', 'xypcre', 'peer', 'its time', 'ratio', 'target'];

export function compared(work: string, ours: number, peer: string, theirs: number, target: number): Row {
  return [work, ours, peer, theirs, ours / theirs, target];
}

export function printTable(title: string, rows: Row[]): void {
  const cell = (value: string | number): string =>
    typeof value === 'string'
      ? value
      : value.toFixed(value >= 100 ? 0 : value >= 10 ? 1 : value >= 1 ? 2 : 3);
  console.log(`\n${title}\n${columns(rows.map((row) => ['', ...row.map(cell)])).trimEnd()}`);
}
