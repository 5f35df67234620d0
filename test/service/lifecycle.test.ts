import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { findService } from '../../protocol/discovery.js';
import {
  afterFile,
  ENGINES,
  HANG,
  isRunning,
  preloading,
  scratchFolder,
  start,
  startCli,
  xypcre,
} from '../support/processes.js';
import { doorsOf, homeWith, kindOf, startService, waitFor } from '../support/service.js';

async function takenPort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  afterFile(() => server.close());
  return server.address().port;
}

test('service.json is private, goes on exit, and keeps its token', async () => {
  const first = await startService();
  const address = first.address();
  expect(address).toEqual({
    port: expect.any(Number),
    token: expect.any(String),
    pid: first.child.pid,
    version,
  });
  expect(statSync(join(first.home, 'service.json')).mode & 0o777).toBe(0o600);
  expect((await first.stop()).status).toBe(0);
  expect(readdirSync(first.home).sort()).toEqual(['drop', 'token', 'xypcre.log']);
  expect((await startService({ home: first.home })).address().token).toBe(address.token);
});

test('Ctrl-C answers running jobs on both routes before the service goes', async () => {
  const service = await startService();
  const answers = [service.call, (await service.openSocket()).call].map((call) =>
    kindOf(call('pcrematch', HANG)),
  );
  await service.runningJobs(2);
  const { workers } = await service.call('status');
  expect((await service.stop('SIGINT')).status).toBe(130);
  expect(await Promise.all(answers)).toEqual(['killed', 'killed']);
  expect(workers.filter(isRunning)).toEqual([]);
});

async function expectNoWorkerAfterSigkill(service) {
  service.call('pcrematch', HANG).catch(() => undefined);
  await service.runningJobs();
  const { workers } = await service.call('status');
  service.child.kill('SIGKILL');
  await expect.poll(() => workers.filter(isRunning)).toEqual([]);
}

test.for(ENGINES)('no %s worker outlives a service that gets SIGKILL', async (engine) => {
  await expectNoWorkerAfterSigkill(await startService({ env: { XYPCRE_ENGINE: engine } }));
});

test('without koffi the engine is wasm, and a thread watches the parent', async () => {
  const [home, copy] = [scratchFolder(), scratchFolder()];
  cpSync('dist', copy, { recursive: true });
  const { child } = start(process.execPath, [join(copy, 'xypcre.cjs'), 'serve', '--port', '0'], {
    home,
    env: { NODE_PATH: '' },
  });
  await waitFor(() => findService(home));
  const service = { child, ...doorsOf(home) };
  expect((await service.call('status')).engine.kind).toBe('wasm');
  await expectNoWorkerAfterSigkill(service);
});

test('of several that start at once on what a killed service left, one serves', async () => {
  const { home, stop } = await startService();
  await stop('SIGKILL');
  const contenders = Array.from({ length: 4 }, () => startCli(['serve', '--port', '0'], { home }));
  const losers = () => contenders.filter(({ stderr }) => stderr().includes('already running'));
  await expect.poll(() => losers().length).toBe(3);
  for (const loser of losers()) expect((await loser.done).status).toBe(2);
  expect(await doorsOf(home).call('pcrematch', ['a', 'a'])).toBe('1|a');
});

test('stale files that name a live stranger are harmless', async () => {
  const earlier = await startService();
  const stale = { ...earlier.address(), pid: process.pid };
  const { home } = earlier;
  await earlier.stop();
  writeFileSync(join(home, 'service.json'), JSON.stringify(stale));
  writeFileSync(join(home, `service-${process.pid}.lock`), '');
  expect(await xypcre(['match', 'b', '-s', 'abc'], { home })).toEqual({
    status: 0,
    stdout: 'b\n',
    stderr: '',
  });
  expect((await xypcre(['status'], { home })).status).toBe(1);
  expect(await (await startService({ home })).call('jobs.list')).toEqual([]);
});

test('a taken port gives way to a free one, unless it was asked for', async () => {
  const port = await takenPort();
  expect((await startService({ home: homeWith({ port }), args: [] })).address().port).not.toBe(port);
  expect(await xypcre(['serve', '--port', String(port)])).toMatchObject({
    status: 2,
    stderr: `xypcre: port ${port} is in use\n`,
  });
});

test('asking for native where there is none is a clear error', async () => {
  const home = homeWith({ libraryPath: '/nowhere/libpcre2-8.so' });
  for (const args of [
    ['serve', '--port', '0'],
    ['match', 'a', '-s', 'a'],
  ]) {
    const { status, stderr } = await xypcre(args, { home, env: { XYPCRE_ENGINE: 'native' } });
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/native engine cannot be loaded: tried \/nowhere/),
    ]);
  }
  expect(existsSync(join(home, 'service.json'))).toBe(false);
});

test("a service stops although another process has inherited its worker's pipes", async () => {
  // That happens under Wine, if the worker is killed as it starts.
  const holder = join(scratchFolder(), 'pid');
  const env = preloading(`if (process.argv[1].endsWith('worker.cjs')) {
    const { pid } = require('child_process').spawn('sleep', ['100'], { stdio: ['ignore', 3, 4] });
    require('fs').writeFileSync(${JSON.stringify(holder)}, String(pid));
  }`);
  const { home } = await startService({ env });
  const { status, stderr } = await xypcre(['stop'], { home });
  process.kill(Number(readFileSync(holder, 'utf8')));
  expect([status, stderr]).toEqual([0, '']);
});
