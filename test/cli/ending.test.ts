import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  childrenOf,
  ENGINES,
  filesIn,
  folderOf,
  HANG,
  isRunning,
  startCli,
  xypcre,
} from '../support/processes.js';
import { homeWith, startService, waitFor } from '../support/service.js';

// Hangs like HANG, on a subject that fits on a command line.
const HANGING_STRING = ['match', `a(?=${'\\w*+[!?]|'.repeat(500)}!)`, '-s', `${'a'.repeat(100_000)}.!`];

describe.for(ENGINES)('%s', async (engine) => {
  const env = { XYPCRE_ENGINE: engine };
  const service = await startService({ env, home: homeWith({ promptSeconds: 0.2 }) });
  const { home } = service;
  const hangOnInput = (home: string, ...flags: string[]) =>
    startCli(['match', HANG.pattern, ...flags], { home, env, input: HANG.string });
  const ways = {
    '--string': () => startCli(HANGING_STRING, { home, env }),
    'standard input': () => hangOnInput(home),
  };

  describe.for(Object.entries(ways))('a job on %s', ([, hang]) => {
    test('is listed, and can be killed in the service', async () => {
      const { done } = hang();
      const [{ id }] = await service.runningJobs();
      expect((await xypcre(['jobs'], { home })).stdout).toMatch(
        new RegExp(`${id} +running .*pcrematch +xypcre command.*a\\(`),
      );
      expect((await xypcre(['kill', String(id)], { home })).status).toBe(0);
      expect(await done).toMatchObject({ status: 2, stderr: expect.stringContaining('killed') });
      expect((await xypcre(['kill', String(id)], { home })).status).toBe(1);
    });

    test('says that it is slow, and ends on Ctrl-C', async () => {
      const { child, done, stderr } = hang();
      await waitFor(() => stderr().includes('still running after 0.4 s'));
      child.kill('SIGINT');
      expect((await done).status).toBe(130);
      await expect.poll(() => service.call('jobs.list')).toEqual([]);
    });
  });

  test('a piped job has the size of what it has read', async () => {
    const { child, done } = hangOnInput(home);
    await expect.poll(async () => (await service.runningJobs())[0].size).toBe(HANG.string.length);
    child.kill('SIGINT');
    await done;
  });

  test.for(['SIGINT', 'SIGKILL'])('without a service, %s leaves nothing running', async (signal) => {
    const { child, stderr } = hangOnInput(homeWith({ promptSeconds: 0.1 }));
    await waitFor(() => stderr().includes('still running'));
    const workers = childrenOf(child.pid);
    expect(workers).toHaveLength(1);
    child.kill(signal);
    await expect.poll(() => workers.filter(isRunning)).toEqual([]);
  });

  test.for([
    ['a timeout', 2, ['--timeout', '3000'], () => undefined],
    ['a kill from the monitor', 2, [], () => service.call('jobs.killAll')],
    ['Ctrl-C', 130, [], (child) => child.kill('SIGINT')],
    ['SIGTERM', 143, [], (child) => child.kill('SIGTERM')],
  ])(
    '%s during --write gives %i, and leaves no process and no temporary file',
    async ([, status, flags, end]) => {
      const files = { file: `a!${'b'.repeat(300_000)}${HANG.string}` };
      const cwd = folderOf(files);
      const { child, done } = startCli(['replace', HANG.pattern, 'x', 'file', '--write', ...flags], {
        home,
        env,
        cwd,
      });
      await waitFor(() => readdirSync(cwd).length === 2);
      await service.runningJobs();
      const workers = childrenOf(child.pid);
      await end(child);
      expect([(await done).status, workers.filter(isRunning), readdirSync(cwd)]).toEqual([
        status,
        [],
        ['file'],
      ]);
      expect(filesIn(cwd).file === files.file).toBe(true);
      await expect.poll(() => service.call('jobs.list')).toEqual([]);
    },
  );

  test('a closed pipe gives 0, and leaves no process', async () => {
    const { child, done } = startCli(['match', '.'], { home, env, input: 'a'.repeat(5e6) });
    await once(child.stdout, 'data');
    child.stdout.pause();
    const workers = childrenOf(child.pid);
    child.stdout.destroy();
    expect([await done, workers.length, workers.filter(isRunning)]).toMatchObject([
      { status: 0, stderr: expect.stringMatching(/^(?:.*still running.*\n)*$/) },
      1,
      [],
    ]);
  });

  test('Ctrl-C is heard while input is awaited, and while the reader does not read', async () => {
    for (const input of [null, 'a'.repeat(5e6)]) {
      const { child, done } = startCli(['match', '.'], { home, env, input });
      if (input) await once(child.stdout, 'data').then(() => child.stdout.pause());
      else await waitFor(() => childrenOf(child.pid).length === 1);
      child.kill('SIGINT');
      expect(await once(child, 'exit')).toEqual([130, null]);
      child.stdout.resume();
      await done;
    }
  });

  test('a small input that hangs is handed to a worker, and --timeout holds on both routes', async () => {
    for (const where of [home, homeWith()])
      expect(
        await xypcre([...HANGING_STRING.slice(0, 3), `${'a'.repeat(60_000)}.!`, '--timeout', '300'], {
          home: where,
          env,
        }),
      ).toMatchObject({ status: 2, stderr: expect.stringContaining('timed out') });
  });

  test('--timeout ends it', async () => {
    expect(await hangOnInput(homeWith(), '--timeout', '100').done).toMatchObject({
      status: 2,
      stderr: 'xypcre: the job timed out after 100 ms\n',
    });
  });

  test('--lines answers each line as it comes, and waiting for the next is no job', async () => {
    const { child, done, stdout } = startCli(['match', '\\d', '--lines'], { home, env, input: null });
    child.stdin.write('a1\n');
    await expect.poll(stdout).toBe('1\n');
    await expect.poll(() => service.call('jobs.list')).toEqual([]);
    child.stdin.end('b2');
    expect(await done).toMatchObject({ status: 0, stdout: '1\n2\n' });
  });
});
