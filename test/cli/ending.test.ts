import { describe, expect, test } from 'vitest';
import { childrenOf, ENGINES, HANG, isRunning, startCli, xypcre } from '../support/processes.js';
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

  test.for(['SIGINT', 'SIGKILL'])('without a service, %s leaves nothing running', async (signal) => {
    const { child, stderr } = hangOnInput(homeWith({ promptSeconds: 0.1 }));
    await waitFor(() => stderr().includes('still running'));
    const workers = childrenOf(child.pid);
    expect(workers).toHaveLength(1);
    child.kill(signal);
    await expect.poll(() => workers.filter(isRunning)).toEqual([]);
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
