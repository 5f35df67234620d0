import { describe, expect, test } from 'vitest';
import { ENGINES, HANG, isRunning } from '../support/processes.js';
import { homeWith, kindOf, request, startService, waitFor } from '../support/service.js';

describe.for(ENGINES)('%s', async (engine) => {
  const env = { XYPCRE_ENGINE: engine };
  const service = await startService({ env, home: homeWith({ promptSeconds: 0.2 }) });
  const { call, openSocket, runningJobs } = service;

  test('with four jobs hung, a quick call still answers', async () => {
    const socket = await openSocket();
    const hung = Array.from({ length: 4 }, () => kindOf(socket.call('pcrematch', HANG)));
    await runningJobs(4);
    expect(await socket.call('pcrematch', ['abc', 'b'])).toBe('1|b');
    expect(await call('pcrematch', ['abc', 'c'])).toBe('1|c');
    expect(await call('jobs.killAll')).toBe(4);
    expect(await Promise.all(hung)).toEqual(Array(4).fill('killed'));
  });

  test('jobs.kill answers the caller and ends the worker', async () => {
    const answer = kindOf(call('pcrematch', HANG));
    const [job] = await runningJobs();
    const { workers } = await call('status');
    expect(job).toMatchObject({ method: 'pcrematch', pattern: HANG.pattern, elapsedMs: expect.any(Number) });
    expect(await call('jobs.kill', [String(job.id)])).toBe(true);
    expect(await answer).toBe('killed');
    expect(await call('jobs.kill', [job.id])).toBe(false);
    await expect.poll(() => workers.every(isRunning)).toBe(false);
  });

  test('cancel reaches only requests of the same socket', async () => {
    const [owner, other] = [await openSocket(), await openSocket()];
    const answer = kindOf(owner.call('pcrematch', HANG, 'mine'));
    await runningJobs();
    expect(await other.call('cancel', ['mine'])).toBe(false);
    expect(await owner.call('cancel', ['mine'])).toBe(true);
    expect(await answer).toBe('killed');
  });

  test('timeoutMs ends a job, and so does its setting', async () => {
    expect(await kindOf(call('pcrematch', { ...HANG, timeoutMs: 100 }))).toBe('timeout');
    await call('settings.set', { timeoutMs: 100 });
    expect(await kindOf(call('pcrematch', HANG))).toBe('timeout');
    await call('settings.set', { timeoutMs: null });
  });

  test('a caller that disconnects takes its jobs with it, on both routes', async () => {
    const { socket, call: socketCall } = await openSocket();
    const abort = new AbortController();
    void socketCall('pcrematch', HANG);
    service.post(JSON.stringify(request('pcrematch', HANG)), { signal: abort.signal }).catch(() => undefined);
    await runningJobs(2);
    socket.terminate();
    abort.abort();
    await expect.poll(() => call('jobs.list')).toEqual([]);
  });

  test('job.slow comes again and again, and the job goes on', async () => {
    const socket = await openSocket();
    const answer = kindOf(socket.call('pcrematch', HANG, 'slow'));
    const [{ id }] = await runningJobs();
    await waitFor(() => socket.received.length >= 2);
    const notice = {
      jsonrpc: '2.0',
      method: 'job.slow',
      params: { id, requestId: 'slow', elapsedMs: expect.any(Number) },
    };
    expect(socket.received.slice(0, 2)).toEqual([notice, notice]);
    expect(await call('jobs.kill', [id])).toBe(true);
    await answer;
  });

  test("a worker's crash costs its own job only", async () => {
    const fresh = await startService({ env });
    const [first] = (await fresh.call('status')).workers;
    const victim = kindOf(fresh.call('pcrematch', HANG));
    await fresh.runningJobs();
    const bystander = kindOf(fresh.call('pcrematch', HANG));
    await fresh.runningJobs(2);
    process.kill(first, 'SIGKILL');
    expect(await victim).toBe('crashed');
    expect(await fresh.call('pcrematch', ['a', 'a'])).toBe('1|a');
    expect(await fresh.call('jobs.killAll')).toBe(1);
    expect(await bystander).toBe('killed');
  });
});

test('one caller cannot take the last worker, and the rest of its jobs queue', async () => {
  const service = await startService({ home: homeWith({ workerLimit: 3 }) });
  const greedy = await service.openSocket();
  const hung = Array.from({ length: 3 }, () => kindOf(greedy.call('pcrematch', HANG)));
  const waiting = greedy.call('pcrematch', ['a', 'a']);
  await service.runningJobs(2);
  expect(await service.call('pcrematch', ['b', 'b'])).toBe('1|b');

  const jobs = await service.call('jobs.list');
  expect(jobs.map((job) => job.state)).toEqual(['running', 'running', 'queued', 'queued']);
  for (const index of [2, 1, 0]) await service.call('jobs.kill', [jobs[index].id]);
  expect(await Promise.all([...hung, waiting])).toEqual(['killed', 'killed', 'killed', '1|a']);
});

test('idle workers go, all but one', async () => {
  const service = await startService();
  const workerCount = async () => (await service.call('status')).workers.length;
  const hung = [1, 2].map(() => kindOf(service.call('pcrematch', HANG)));
  await service.runningJobs(2);
  await service.call('jobs.killAll');
  await Promise.all(hung);
  const brief = { string: `${'a'.repeat(30_000)}.!`, pattern: HANG.pattern };
  await Promise.all([1, 2, 3].map(() => service.call('pcrematch', brief)));
  expect(await workerCount()).toBeGreaterThan(1);
  await expect.poll(workerCount, { interval: 250, timeout: 40_000 }).toBe(1);
});
