import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BufferBudget } from '../../main/server/buffer-budget.js';
import { encodeDropFile } from '../../main/server/drop/drop-format.js';
import { LIMITS, MIB } from '../../protocol/limits.js';
import { afterFile, HANG, shell } from '../support/processes.js';
import { homeWith, kindOf, request, startService, waitFor } from '../support/service.js';

describe('under a heap of 128 MiB', async () => {
  const service = await startService({ env: { NODE_OPTIONS: '--max-old-space-size=128' } });
  const { call, post } = service;
  const errorFor = async (body) => (await (await post(body)).json()).error.data.kind;

  test('a request that is too large is refused, declared or not', async () => {
    const body = Buffer.alloc(LIMITS.requestBytes + 1, ' ');
    for (const response of [await post(body), await post(new Blob([body]).stream(), { duplex: 'half' })]) {
      expect([response.status, (await response.json()).error.data.kind]).toEqual([413, 'too_large']);
    }
    const { socket } = await service.openSocket();
    socket.send(body, { binary: false });
    expect((await once(socket, 'close'))[0]).toBe(1009);
  });

  test('a result that is too large is refused', async () => {
    const string = 'a'.repeat(100_000);
    expect(await kindOf(call('pcrereplace', [string, 'a', 'b'.repeat(100_000)]))).toBe('too_large');
    expect(await kindOf(call('pcrematch', [string, 'a', 'b'.repeat(100_000), 0, 0]))).toBe('too_large');
    for (const format of [2, 'list'])
      expect(await kindOf(call('pcrecapture', { string, pattern: '(?=(.*))', format }))).toBe('too_large');
  });

  test('long batches and lists, and JSON made to fill the heap, are refused', async () => {
    expect(await errorFor(JSON.stringify(Array(LIMITS.batchCalls + 1).fill(request('status'))))).toBe(
      'too_large',
    );
    expect(await errorFor(`[${'{},'.repeat(10e6)}{}]`)).toBe('too_large');
    expect(await errorFor('['.repeat(10e6))).toBe('too_large');
    expect(await kindOf(call('pcrematch', [Array(LIMITS.listItems + 1).fill(''), 'a']))).toBe('too_large');
  });

  test('a long pattern is refused by name', async () => {
    for (const length of [LIMITS.patternLength + 1, 20 * MIB]) {
      await expect(call('pcrematch', ['a', 'a'.repeat(length)])).rejects.toThrow(
        'pattern is over 100000 characters',
      );
    }
  });

  test('matches stops at its limit', async () => {
    const { matches, truncated } = await call('matches', ['a'.repeat(LIMITS.matches + 1), 'a', 5e6]);
    expect([matches.length, truncated]).toEqual([LIMITS.matches, true]);
  });

  test('a batch of many large calls is answered', async () => {
    const string = `${'é'.repeat(295_000)}x`;
    const replies = await service.send(
      Array.from({ length: 68 }, (_, id) => request('pcrematch', [string, 'x'], id)),
    );
    expect(replies.map(({ result }) => result)).toEqual(Array(68).fill('1|x'));
  });

  test('a batch of many long patterns is answered, or told to wait', async () => {
    const pattern = `(?#${'Ж'.repeat(60_000)})a`;
    const replies = await service.send(
      Array.from({ length: 1000 }, (_, id) => request('pcrematch', ['a', pattern], id)),
    );
    expect(new Set(replies.map(({ result, error }) => result ?? error.data.kind)).add('busy')).toEqual(
      new Set(['1|a', 'busy']),
    );
  });

  test.for(['utf16le', 'utf8'])('a request file of 40 MB in %s is answered', async (encoding) => {
    const string = 'Жx'.repeat(encoding === 'utf8' ? 13.4e6 : 10e6);
    const path = join(service.home, 'drop', encoding);
    writeFileSync(
      `${path}.req`,
      encodeDropFile(['pcrereplace', 'string', string, 'pattern', 'x$', 'replace', '!'], encoding),
    );
    await waitFor(() => existsSync(`${path}.ready`));
    expect(
      readFileSync(`${path}.res`).equals(encodeDropFile(['ok', `${string.slice(0, -1)}!`], encoding)),
    ).toBe(true);
  });

  test("Python's urllib hears 413, though it sends all before it reads", async () => {
    const { port, token } = service.address();
    const input = `import urllib.request as u
try: u.build_opener(u.ProxyHandler({})).open(u.Request("http://127.0.0.1:${port}/rpc", b" " * ${LIMITS.requestBytes + 1}, {"Authorization": "Bearer ${token}"}))
except u.HTTPError as error: print(error.code)`;
    expect((await shell('python3', { input })).stdout).toBe('413\n');
  });

  test('the service is still there', async () => {
    expect(await call('pcrematch', ['a', 'a'])).toBe('1|a');
  });
});

test("a caller's full queue is busy, and no other caller's", async () => {
  const service = await startService({ home: homeWith({ workerLimit: 2 }) });
  const { call } = await service.openSocket();
  const hung = kindOf(call('pcrematch', HANG));
  const [{ id }] = await service.runningJobs();
  const queued = Array.from({ length: LIMITS.queuedPerCaller }, () => call('pcrematch', ['a', 'a']));
  expect(await kindOf(call('pcrematch', ['a', 'a']))).toBe('busy');
  expect(await service.call('pcrematch', ['b', 'b'])).toBe('1|b');
  await service.call('jobs.kill', [id]);
  expect(new Set(await Promise.all([hung, ...queued]))).toEqual(new Set(['killed', '1|a']));
});

test('the jobs of a client that does not read wait until it does, and stall nobody', async () => {
  const service = await startService();
  const deaf = await service.openSocket();
  const LAST = 'a(?#last)';
  deaf.socket.pause();
  const answers = Array.from({ length: 60 }, (_, index) =>
    deaf.call('pcrereplace', ['a'.repeat(1000), index === 59 ? LAST : 'a', 'b'.repeat(1000)]),
  );
  // Once the last call is in the queue, and another caller is served while that one is not, the queue stands still.
  await waitFor(async () => {
    const before = await service.call('jobs.list');
    await service.call('pcrematch', ['a', 'a']);
    const after = await service.call('jobs.list');
    return before.at(-1)?.pattern === LAST && before[0].id === after[0]?.id && after[0].state === 'queued';
  });
  expect(await service.call('pcrematch', ['a', 'a'])).toBe('1|a');
  expect((await service.call('status')).jobs.queued).toBeGreaterThan(20);
  deaf.socket.resume();
  expect((await Promise.all(answers)).map((answer) => answer.length)).toEqual(Array(60).fill(1e6));
});

test('half requests stall nobody, and together cannot pass the budget', async () => {
  const service = await startService();
  const { port, token } = service.address();
  const half = Buffer.alloc(120 * MIB, ' ');
  const sockets = Array.from({ length: 5 }, () =>
    connect(port, '127.0.0.1')
      .on('error', () => undefined)
      .resume(),
  );
  for (const socket of sockets) {
    socket.write(`POST /rpc HTTP/1.1\r\nHost: 127.0.0.1:${port}\r\nAuthorization: Bearer ${token}\r\n`);
    socket.write(`Content-Length: ${LIMITS.requestBytes}\r\n\r\n`);
  }
  const dropped = Promise.race(
    sockets.map((socket) => new Promise((resolve) => socket.on('close', resolve))),
  );
  await Promise.all([
    dropped,
    ...sockets.map((socket) => new Promise((resolve) => socket.write(half, resolve))),
  ]);
  expect(sockets.filter((socket) => socket.destroyed).length).toBe(1);
  expect(await service.call('pcrematch', ['a', 'a'])).toBe('1|a');
  for (const socket of sockets) socket.destroy();
});

test('pipelined requests run one after another, and not without end', async () => {
  const service = await startService();
  const { port, token } = service.address();
  const post = (params) => {
    const body = JSON.stringify(request('pcrematch', params));
    return `POST /rpc HTTP/1.1\r\nHost: 127.0.0.1:${port}\r\nAuthorization: Bearer ${token}\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
  };
  let received = '';
  const socket = connect(port, '127.0.0.1').on('error', () => undefined);
  socket
    .on('data', (chunk) => (received += chunk))
    .write(post(HANG) + post(HANG) + post(['a', 'a']) + post(HANG));
  for (let round = 0; round < 2; round++) {
    await service.runningJobs();
    expect(await service.call('jobs.killAll')).toBe(1);
  }
  while (!received.includes('"1|a"')) await once(socket, 'data');
  expect(received).toMatch(/killed.*killed.*"1\|a"/s);
  // The last job holds the line, so that all further requests have to wait behind it.
  await service.runningJobs();

  socket.write(post(['a', 'a']).repeat(LIMITS.pipelinedRequests + 1));
  await expect.poll(() => socket.destroyed).toBe(true);
  await expect.poll(() => service.call('jobs.list')).toEqual([]);
});

test('a connection that stalls is dropped, and an idle one is not', async () => {
  const buffers = new BufferBudget({ bufferedBytes: MIB, stallMs: 50 });
  const server = createServer((socket) => {
    buffers.watch(socket);
    socket.on('data', (chunk) => {
      buffers.update(socket, chunk.length);
      if (String(chunk) === 'whole') buffers.update(socket, 0);
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const [idle, stalled] = ['whole', 'half'].map((text) => {
    const socket = connect(server.address().port, '127.0.0.1').resume();
    socket.write(text);
    return socket;
  });
  afterFile(() => server.close() && idle.destroy());
  await once(stalled, 'close');
  expect(idle.destroyed).toBe(false);
});
