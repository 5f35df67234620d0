import { describe, expect, test } from 'vitest';
import examples from '../fixtures/examples.json';
import { engines, offsetShift } from '../support/engines.js';
import { ENGINES } from '../support/processes.js';
import { startService } from '../support/service.js';

describe.for(ENGINES)('%s', async (engine) => {
  const service = await startService({ env: { XYPCRE_ENGINE: engine } });
  const routes = { HTTP: service.call, WebSocket: (await service.openSocket()).call };

  test('status names the engine', async () => {
    expect((await service.call('status')).engine).toMatchObject({
      kind: engine,
      pcre2: expect.stringMatching(/^10\.\d+$/),
      jit: engine === 'native',
    });
  });

  test.for(Object.entries(routes))('every example holds over %s', async ([, call]) => {
    for (const { method, params, result, error } of examples) {
      const answer = await call(method, params).catch((error) => error);
      const label = `${method} ${JSON.stringify(params)}`;
      const place = error?.offset && { offset: error.offset + offsetShift(engines[engine]) };
      if (error) expect.soft(answer, label).toMatchObject({ ...error, ...place });
      else expect.soft(answer, label).toEqual(result);
    }
  });

  test.for(Object.entries(routes))('large subjects come back whole over %s', async ([, call]) => {
    const string = 'Ж "😀" \\ \ud800\r\n'.repeat(100_000);
    expect((await call('pcrereplace', [string, 'Ж', 'z'])) === string.replaceAll('Ж', 'z')).toBe(true);
    const names = Array.from({ length: 100_000 }, (_, index) => `é${index}.txt`);
    expect((await call('pcrecapture', { string: names, pattern: '(\\d+)', format: 0 }))[99_999]).toBe(
      '99999',
    );
    expect(await call('pcretoken', [await call('pcresplit', [string, '\\R']), 'count'])).toBe(100_001);
  });
});
