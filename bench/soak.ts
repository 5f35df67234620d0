import { once } from 'node:events';
import { WebSocket } from 'ws';
import { findService, isAlive, type ServiceAddress } from '../protocol/discovery.js';
import type { RpcError } from '../protocol/errors.js';
import { printTable } from './measure.js';
import { memoryOf, processTree, withService } from './rig.js';

/** `npm run soak [CALLS]`: mixed calls from many clients, while workers are killed at random. */

const CLIENTS = 64;
const HTTP_CLIENTS = 8;
const CALLS = Number(process.argv[2] ?? 200_000);
const DEADLINE_MS = 15 * 60_000;
const MEAN_KILL_INTERVAL_MS = 300;
/** One call in this many has a slow pattern that is new, and so needs a diagnosis to be cured. */
const NEW_CURE_EVERY = 2000;
const GROWTH_ALLOWED = 1.25;

interface Reply {
  id: number;
  result?: unknown;
  error?: RpcError;
}

type Send = (id: number, body: string) => Promise<Reply>;

/** The call with this number, and the result or the kind of error that is right for it. */
function callNumber(n: number): [method: string, params: object, expected: unknown] {
  if (n % 5000 === 0)
    return [
      'pcrematch',
      { string: `${'a'.repeat(900_000)}.!`, pattern: 'a(?=\\w*+[!?])', timeoutMs: 200 },
      'timeout',
    ];
  if (n % 100 === 1) {
    const pattern = `(?m)^(\\w+\\s?)*$(?#${Math.floor(n / NEW_CURE_EVERY)})`;
    return ['pcrematch', { string: `${'a'.repeat(40)}!\n${n}`, pattern, format: 0, cure: true }, `${n}`];
  }
  if (n % 500 === 0) return ['pcrereplace', [`é${n} `.repeat(20_000), 'é', ''], `${n} `.repeat(20_000)];
  const calls: ReturnType<typeof callNumber>[] = [
    ['pcrematch', [`x${n}y`, '\\d+', '||', 0, 0], `${n}`],
    ['pcrecapture', [`😀=${n}`, `(?#${n % 1000})=(?<v>\\d+)`, 'v', '||', 'list'], [`${n}`]],
    ['pcresplit', [`${n},,`, ',', ';;', 1], `${n};;;;`],
    ['pcrereplace', [[`a ${n}`, 'b'], '(\\w) (\\d+)', '$2 $1'], [`${n} a`, 'b']],
    ['pcretoken', [`a||${n}`, -1, 0], `${n}`],
    ['matches', [`${n}`, 'x'], { matches: [], truncated: false }],
    ['pcrematch', ['', `${n})`], 'bad_pattern'],
  ];
  return calls[n % calls.length] as ReturnType<typeof callNumber>;
}

const [LOST, CURED_LOST] = ['lost a worker', 'lost a worker while being cured'];
const tally = new Map<string, number>();
const count = (what: string): void => void tally.set(what, (tally.get(what) ?? 0) + 1);

async function openClient({ port, token }: ServiceAddress, overHttp: boolean): Promise<Send> {
  const headers = { Authorization: `Bearer ${token}` };
  if (overHttp) {
    return async (_id, body) =>
      (await (
        await fetch(`http://127.0.0.1:${port}/rpc`, { method: 'POST', headers, body })
      ).json()) as Reply;
  }
  const waiting = new Map<number, (reply: Reply) => void>();
  const socket = new WebSocket(`ws://127.0.0.1:${port}/rpc`, { headers }).on('message', (data: Buffer) => {
    const reply = JSON.parse(data.toString()) as Reply;
    waiting.get(reply.id)?.(reply);
    if (!waiting.delete(reply.id)) count('WRONG: answered twice');
  });
  await once(socket, 'open');
  return (id, body) => new Promise((resolve) => waiting.set(id, resolve) && socket.send(body));
}

setTimeout(() => {
  throw new Error('some calls were never answered');
}, DEADLINE_MS).unref();

const workersSeen = new Set<number>();
const memory: number[] = [];
const started = performance.now();

await withService(async ({ home, pid, client }) => {
  let next = 0;
  const runClient = async (index: number): Promise<void> => {
    const send = await openClient(findService(home) as ServiceAddress, index < HTTP_CLIENTS);
    while (next < CALLS) {
      const id = ++next;
      if (id % Math.ceil(CALLS / 10) === 0) memory.push(memoryOf([pid], 'VmRSS'));
      const [method, params, expected] = callNumber(id);
      const reply = await send(id, JSON.stringify({ jsonrpc: '2.0', id, method, params }));
      const got = reply.error?.data.kind ?? reply.result;
      const isCured = 'cure' in params;
      // A job that loses its second worker fails as it would have without `cure`.
      const isKilled = got === 'crashed' || (isCured && got === 'match_limit');
      if (reply.id === id && JSON.stringify(got) === JSON.stringify(expected))
        count(isCured ? 'cured rightly' : 'answered rightly');
      else if (isKilled) count(isCured ? CURED_LOST : LOST);
      else count(`WRONG: ${method} gave ${JSON.stringify(got).slice(0, 60)}`);
    }
  };
  const killWorkers = async (): Promise<void> => {
    while (next < CALLS) {
      await new Promise((resolve) => setTimeout(resolve, 2 * MEAN_KILL_INTERVAL_MS * Math.random()));
      const { workers } = await client.call('status');
      for (const worker of processTree(pid)) workersSeen.add(worker);
      const victim = workers[Math.floor(Math.random() * workers.length)];
      if (victim && isAlive(victim) && process.kill(victim, 'SIGKILL')) count('workers killed');
    }
  };
  await Promise.all([killWorkers(), ...Array.from({ length: CLIENTS }, (_, index) => runClient(index))]);
  if ((await client.call('jobs.list')).length > 0) count('WRONG: jobs left');
});

if ([...workersSeen].some(isAlive)) count('WRONG: a worker outlived the service');
if ((tally.get(LOST) ?? 0) + (tally.get(CURED_LOST) ?? 0) > (tally.get('workers killed') ?? 0))
  count('WRONG: a crash cost more than one job');
const half = memory.length >> 1;
if (Math.max(...memory.slice(half)) > GROWTH_ALLOWED * Math.max(...memory.slice(0, half)))
  count('WRONG: memory grew');

printTable(
  `${CALLS} calls from ${CLIENTS} clients in ${Math.round((performance.now() - started) / 1000)} s`,
  [
    ...[...tally].map(([what, times]) => [what, String(times)]),
    ["the service's MiB after each tenth", memory.map(Math.round).join(' ')],
  ],
);
process.exit([...tally.keys()].some((what) => what.startsWith('WRONG')) ? 1 : 0);
