import { readFileSync } from 'node:fs';
import { compared, COMPARISON, median, printTable, race } from './measure.js';
import { withService, type Running } from './rig.js';

const SLOW = { string: 'some words that do not end as one would expect!', pattern: '^(\\w+\\s?)*$' };
const NEW_PATTERNS = 9;

async function timeOf(work: Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work;
  return performance.now() - started;
}

async function benchCure({ client }: Running): Promise<void> {
  const firsts: number[] = [];
  for (let index = 0; index < NEW_PATTERNS; index++)
    firsts.push(await timeOf(client.pcrematch(SLOW.string, `${SLOW.pattern}(?#${index})`, { cure: true })));
  const ms = await race(
    {
      again: () => client.pcrematch(SLOW.string, `${SLOW.pattern}(?#0)`, { cure: true }),
      on: () => client.pcrematch(SLOW.string, '^\\w+$', { cure: true }),
      off: () => client.pcrematch(SLOW.string, '^\\w+$', { cure: false }),
    },
    30,
    500,
  );
  printTable('Calls with cure (median ms)', [
    COMPARISON,
    compared('the first with a slow pattern', median(firsts), 'a second', 1000, 1),
    compared('a later one', ms.again, 'a quick call', ms.off, 2),
    compared('a quick call', ms.on, 'without cure', ms.off, 1),
  ]);
}

/** `path` is a file of JSON lines, each with a `pattern`. */
async function benchCheck({ client }: Running, path: string): Promise<void> {
  const lines = readFileSync(path, 'utf8').trim().split('\n');
  const patterns = new Set(lines.map((line) => (JSON.parse(line) as { pattern: string }).pattern));
  const checked: { pattern: string; ms: number; isFound: boolean }[] = [];
  for (const pattern of patterns) {
    const answer = client.check(pattern);
    const ms = await timeOf(answer.catch(() => undefined));
    const found = await answer.catch(() => undefined);
    if (found) checked.push({ pattern, ms, isFound: found.string !== null });
  }
  const [worst] = checked.toSorted((a, b) => b.ms - a.ms);
  printTable(`check on ${checked.length} patterns (ms)`, [
    ['median (target: 50)', median(checked.map(({ ms }) => ms))],
    ['worst (target: 3000)', worst?.ms ?? NaN, worst?.pattern.slice(0, 60) ?? ''],
    ['with a subject found', String(checked.filter(({ isFound }) => isFound).length)],
  ]);
}

export async function benchCures(): Promise<void> {
  await withService(benchCure);
  const cases = process.env.PCRE2_CASES;
  if (cases) await withService((service) => benchCheck(service, cases));
  else printTable('check', [['PCRE2_CASES does not name a file of patterns']]);
}
