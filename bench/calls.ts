import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { findService } from '../protocol/discovery.js';
import {
  assertAgree,
  compared,
  COMPARISON,
  digest,
  median,
  printTable,
  race,
  run,
  timeInShell,
  type Row,
} from './measure.js';
import { HANG, withService, XYPCRE, type Running } from './rig.js';

const SUBJECT = 'a,b,c,a,bb,d';
const PATTERN = 'b+(?=,d)';

async function roundTripTo(port: number | undefined, token = ''): Promise<() => Promise<string>> {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/rpc`, {
    headers: { Authorization: `Bearer ${token}` },
  });
  await once(socket, 'open');
  const request = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'pcrematch', params: [SUBJECT, PATTERN] });
  return () =>
    new Promise((resolve) =>
      socket.once('message', (data: Buffer) => resolve(data.toString())).send(request),
    );
}

async function smallCall({ home }: Running): Promise<Row[]> {
  const echoServer = spawn(process.execPath, ['--import', 'tsx', 'bench/echo-server.ts']);
  try {
    const echo = await roundTripTo(Number(await once(echoServer.stdout, 'data')));
    const call = await roundTripTo(findService(home)?.port, findService(home)?.token);
    const times = await race({ call, echo }, 20, 1000);

    const grep = ['pcre2grep', '-o', PATTERN, join(home, 'small.txt')];
    writeFileSync(join(home, 'small.txt'), SUBJECT);
    const { result } = JSON.parse(await call()) as { result: string };
    assertAgree('the small call', [await run(grep), digest(`${result.replace('2|', '')}\n`)]);
    const grepMs = timeInShell(grep, 500);
    return [
      compared('small call', times.call, 'ws echo', times.echo, 3),
      compared('small call', times.call, 'starting pcre2grep', grepMs, 1 / 3),
    ];
  } finally {
    echoServer.kill();
  }
}

async function manyNames({ home, client }: Running): Promise<Row> {
  const names = Array.from(
    { length: 100_000 },
    (_, index) => `IMG_${20_240_101 + (index % 1130)}_holiday ${index}.jpeg`,
  );
  const file = join(home, 'names.txt');
  writeFileSync(file, `${names.join('\n')}\n`);
  const [pattern, replace] = ['^IMG_(\\d{4})(\\d\\d)(\\d\\d)_', '$1-$2-$3 '];
  const ours = (): Promise<string[]> => client.pcrereplace(names, pattern, replace);
  const perl = ['perl', '-pe', `s/${pattern}/${replace}/g`, file];
  assertAgree('the file names', [digest(`${(await ours()).join('\n')}\n`), await run(perl)]);
  const times = { ours: [] as number[], perl: [] as number[] };
  for (let round = 0; round < 5; round++) {
    times.ours.push((await race({ ours }, 7)).ours);
    times.perl.push(timeInShell(perl, 7));
  }
  return compared('replace in 100,000 names', median(times.ours), 'perl -pe', median(times.perl), 1.3);
}

async function commandStart({ home }: Running): Promise<Row> {
  const ours = (): Promise<string> =>
    run([...XYPCRE, 'match', PATTERN, '--string', SUBJECT], { env: { XYPCRE_HOME: home } });
  assertAgree('the command', [await ours(), digest('bb\n')]);
  const times = await race({ ours, node: () => run([process.execPath, '-e', '0']) }, 40);
  return compared("the command's start", times.ours, 'node -e 0', times.node, 1.5);
}

async function killToAnswer({ client }: Running): Promise<number> {
  const times: number[] = [];
  for (let round = 0; round < 15; round++) {
    const answer = client.call('pcrematch', HANG).catch(() => performance.now());
    await sleep(300);
    const [job] = await client.call('jobs.list');
    const started = performance.now();
    await client.call('jobs.kill', { id: job?.id ?? 0 });
    times.push(Number(await answer) - started);
  }
  return median(times);
}

export async function benchCalls(): Promise<void> {
  await withService(async (service) => {
    printTable('Calls (median ms)', [
      COMPARISON,
      ...(await smallCall(service)),
      await manyNames(service),
      await commandStart(service),
      ['from kill to answer', await killToAnswer(service)],
    ]);
  });
}
