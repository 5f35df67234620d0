import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT_FLAGS } from '../cli/app/root-flags.js';
import { findElectron, hasDisplay } from '../scripts/find-electron.js';
import { compared, COMPARISON, median, printTable } from './measure.js';
import { memoryOf, processTree, withService, type Running } from './rig.js';

const CALLS_PER_TURN = 20_000;
const ROUNDS = 7;
const SETTLE_MS = 3000;
/** The worst case: more than Jobs has rows for, so that each refresh draws them all anew, and few enough to stay compiled. */
const PATTERNS = 120;

/** Returns the milliseconds that one call takes, on average: a median would hide the pauses for drawing. */
async function makeCalls({ client }: Running, count: number): Promise<number> {
  const started = performance.now();
  for (let call = 0; call < count; call++)
    await client.pcrematch(`IMG_${call}.jpg`, `\\d{1,${1 + (call % PATTERNS)}}`);
  return (performance.now() - started) / count;
}

async function openJobs({ client }: Running): Promise<void> {
  await client.call('window.open', { view: 'jobs' });
  await sleep(SETTLE_MS);
}

async function settledMemory({ pid }: Running): Promise<number> {
  await sleep(SETTLE_MS);
  return memoryOf(processTree(pid), 'Pss');
}

/** What the Jobs view costs a busy script, in time and in the app's memory. */
export async function benchJobs(): Promise<void> {
  const title = 'A small call to the app (mean ms)';
  const electron = hasDisplay() ? findElectron() : { problem: 'there is no display' };
  if ('problem' in electron) return printTable(title, [[electron.problem]]);
  const withApp = <Result>(use: (app: Running) => Promise<Result>): Promise<Result> =>
    withService(use, [electron.path, ...ROOT_FLAGS, '.', '--background']);

  const timeOf = (prepare: (app: Running) => Promise<void>): Promise<number> =>
    withApp(async (app) => {
      await prepare(app);
      await makeCalls(app, CALLS_PER_TURN / 4);
      return makeCalls(app, CALLS_PER_TURN);
    });
  const [open, closed]: [number[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    open.push(await timeOf(openJobs));
    closed.push(await timeOf(() => sleep(SETTLE_MS)));
  }
  printTable(title, [COMPARISON, compared('with Jobs open', median(open), 'no window', median(closed), 1.1)]);

  const memory = await withApp(async (app) => {
    await openJobs(app);
    await makeCalls(app, 20_000);
    const early = await settledMemory(app);
    await makeCalls(app, 180_000);
    return [early, await settledMemory(app)];
  });
  printTable("The app's memory with Jobs open (MiB; target: the same)", [
    ['after 20,000 calls', 'after 200,000'],
    memory,
  ]);
}
