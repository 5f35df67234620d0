import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { connect as connectTo, createServer as createRelay } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findService } from '../../protocol/discovery.js';
import { afterFile, HANG, scratchFolder, xypcre } from '../support/processes.js';
import { kindOf, startService, waitFor } from '../support/service.js';

const { connect } = createRequire(import.meta.url)('../../dist/client.cjs');

/** Makes `service.json` name this server, as after a crash, and returns all that the server is sent. */
async function impersonate(server, home: string, address: object) {
  let heard = '';
  server.on('connection', (socket) =>
    socket.on('error', () => undefined).on('data', (chunk) => (heard += chunk)),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterFile(() => server.close());
  writeFileSync(
    join(home, 'service.json'),
    JSON.stringify({ ...address, port: server.address().port, pid: process.pid }),
  );
  writeFileSync(join(home, `service-${process.pid}.lock`), '');
  return () => heard;
}

test('a stranger on the port gets neither the token nor a subject, and does not keep a service from starting', async () => {
  const home = scratchFolder();
  const stranger = createServer((_request, response) =>
    response.end('{"jsonrpc":"2.0","id":1,"result":["forged"]}'),
  );
  const heard = await impersonate(stranger, home, { token: 'secret-token', version: '2.0.0' });
  expect(await xypcre(['match', 'sub.', '-s', 'subject'], { home })).toEqual({
    status: 0,
    stdout: 'subj\n',
    stderr: '',
  });
  expect([(await xypcre(['status'], { home })).status, await kindOf(connect({ home }))]).toEqual([
    1,
    'unavailable',
  ]);
  expect(await (await startService({ home })).call('jobs.list')).toEqual([]);
  expect(heard()).toContain('Xypcre-Challenge');
  expect(heard()).not.toMatch(/secret-token|sub/);
});

test('nor does one that passes the challenge on to the real service', async () => {
  const real = await startService();
  const { port, token } = real.address();
  const relay = createRelay((socket) => {
    const onward = connectTo(port, '127.0.0.1').on('error', () => undefined);
    socket
      .on('data', (chunk) => onward.write(String(chunk).replace(/(?<=Host: 127\.0\.0\.1:)\d+/, port)))
      .on('close', () => onward.destroy());
    onward.pipe(socket);
  });
  const home = scratchFolder();
  const heard = await impersonate(relay, home, real.address());
  expect([await kindOf(connect({ home })), heard().includes(token)]).toEqual(['unavailable', false]);
});

test('a client that has been held up does not blame the service', async () => {
  const { home } = await startService();
  const connecting = connect({ home });
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3500);
  const client = await connecting;
  expect(await client.pcretest('a', 'a')).toBe(true);
  await client.close();
});

test('stop says how to end a service of release 2.0.0, which cannot prove itself', async () => {
  const home = scratchFolder();
  const old = createServer((_request, response) =>
    response.writeHead(401, { 'WWW-Authenticate': 'Bearer' }).end(),
  );
  await impersonate(old, home, { token: 'secret-token', version: '2.0.0' });
  expect(await xypcre(['stop'], { home })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(new RegExp(`kill[ /FPID]+${process.pid}`)),
  });
});

test('every wait for a suspended service has an end', async () => {
  const { home, child, runningJobs } = await startService();
  const pending = (await connect({ home }))
    .pcrematch(HANG.string, HANG.pattern)
    .catch((error) => error.message);
  const [{ id }] = await runningJobs();
  expect(id).toBe(1);
  child.kill('SIGSTOP');
  afterFile(() => child.kill('SIGCONT'));
  // Only on the wasm engine does a small task go to the service.
  const run = (...args: string[]) => xypcre(args, { home, env: { XYPCRE_ENGINE: 'wasm' } });
  const silent = { status: 2, stderr: expect.stringContaining('does not answer') };
  expect(
    await Promise.all([
      run('match', 'b', '-s', 'abc', '--timeout', '500'),
      xypcre(['match', HANG.pattern, '--timeout', '8000'], { home, input: HANG.string }),
      run('status'),
      run('stop'),
      pending,
    ]),
  ).toMatchObject([
    { status: 0, stdout: 'b\n', stderr: '' },
    { status: 2, stderr: expect.stringMatching(/going on without it[^]*timed out/) },
    silent,
    silent,
    expect.stringContaining('stopped answering'),
  ]);
  child.kill('SIGCONT');
  await run('stop');
});

test('a service comes back when its state folder is deleted', async () => {
  const { home, address } = await startService();
  const before = address();
  rmSync(home, { recursive: true, maxRetries: 5 });
  await waitFor(() => findService(home) && existsSync(join(home, 'token')) && existsSync(join(home, 'drop')));
  expect([address(), readFileSync(join(home, 'token'), 'utf8')]).toEqual([before, before.token]);
  expect((await xypcre(['stop'], { home })).status).toBe(0);
});

test("if another has taken the folder meanwhile it ends, and leaves the other's file", async () => {
  const first = await startService();
  first.child.kill('SIGSTOP');
  rmSync(first.home, { recursive: true });
  const second = await startService({ home: first.home });
  first.child.kill('SIGCONT');
  expect([(await first.done).status, findService(first.home)?.pid]).toEqual([0, second.child.pid]);
});
