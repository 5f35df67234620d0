import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { offsetShift } from '../support/engines.js';
import { HANG, scratchFolder } from '../support/processes.js';
import { homeWith, kindOf, startService } from '../support/service.js';

const { connect, XypcreError } = createRequire(import.meta.url)('../../dist/client.cjs');
const service = await startService({
  home: homeWith({ promptSeconds: 0.1 }, [{ name: 'up', pattern: 'a', replace: 'A' }]),
});
const client = await connect({ home: service.home, name: 'tést' });

test('the five functions go by their own names', async () => {
  expect(await client.pcrematch('a1b22', '\\d+')).toBe('1+2|122');
  expect(await client.pcrecapture('k=1', '(?<v>\\d)', { index: 'v', format: 'list' })).toEqual(['1']);
  expect(await client.pcresplit(['a,b', 'c'], ',', { format: 0, sep: ';' })).toEqual(['a;b', 'c']);
  expect(await client.pcrereplace('aa', { saved: 'up' })).toBe('AA');
  expect(await client.pcretoken('1+2|122', -1)).toBe('22');
  expect((await client.matches('aa', 'a', { limit: 1 })).truncated).toBe(true);
});

test('so do the test, the options, and the two that explain a pattern', async () => {
  expect(await client.pcretest(['A.', 'ab'], 'a.', { fixed: true, ignoreCase: true })).toEqual([true, false]);
  expect(await client.pcrereplace('aa', { saved: 'up' }, undefined, { max: 1 })).toBe('Aa');
  expect((await client.explain('*.jpg')).hints).toMatchObject([{ kind: 'glob' }]);
  expect(await client.diagnose(`${'a'.repeat(40)}!`, '^(a+)+$')).toMatchObject({
    cause: 'backtracking',
    suggestion: '^(a++)+$',
  });
});

test('errors carry their kind and place', async () => {
  const error = await client.pcrematch('x', 'a)').catch((error) => error);
  expect(error).toBeInstanceOf(XypcreError);
  expect(error).toMatchObject({ kind: 'bad_pattern', details: { offset: 1 + offsetShift() } });
});

test('a signal kills the job, here when it is reported slow', async () => {
  const abort = new AbortController();
  const options = { signal: abort.signal, onSlow: () => abort.abort() };
  await expect(client.pcrematch(HANG.string, HANG.pattern, options)).rejects.toMatchObject({
    name: 'AbortError',
  });
  expect(await client.call('jobs.list')).toEqual([]);
  await expect(client.pcrematch('a', 'a', options)).rejects.toMatchObject({ name: 'AbortError' });
});

test('a call is settled when the service is lost, or was never there', async () => {
  const answer = kindOf(client.pcrematch(HANG.string, HANG.pattern));
  expect((await service.runningJobs())[0].caller).toBe('tést (socket)');
  await service.stop('SIGKILL');
  expect(await answer).toBe('unavailable');
  expect(await kindOf(client.call('status'))).toBe('unavailable');
  expect(await kindOf(connect({ home: scratchFolder() }))).toBe('unavailable');
});
