import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import examples from '../fixtures/examples.json';
import { HANG } from '../support/processes.js';
import { inWindows, windowsNode } from '../support/windows.js';

describe.runIf(windowsNode)('the service on Windows', { timeout: 900_000 }, () => {
  test('every example holds over HTTP and the WebSocket', async () => {
    const routes = await inWindows(async ({ serve, client, home }, examples) => {
      const { post } = await serve();
      const socket = await client().connect({ home });
      const outcomes = async (call) => {
        const all = [];
        for (const { method, params } of examples)
          all.push(
            await call(method, params).then(
              (result) => ({ result }),
              (error) => ({ error: { ...error, ...error.details } }),
            ),
          );
        return all;
      };
      return [await outcomes(post), await outcomes((method, params) => socket.call(method, params))];
    }, examples);
    // The place of an error depends on the version of PCRE2, and the DLL is a newer one than the examples are from.
    const known = ({ offset, ...rest }) =>
      process.env.WINDOWS_PCRE2 || offset === undefined ? rest : { offset, ...rest };
    const expected = examples.map(({ result, error }) => (error ? { error: known(error) } : { result }));
    expect(routes).toMatchObject([expected, expected]);
  });

  test('every example that the drop format can carry holds through the drop folder', async () => {
    const NAMES = {
      pcrematch: ['string', 'pattern', 'sep', 'index', 'format'],
      pcrecapture: ['string', 'pattern', 'index', 'sep', 'format'],
      pcresplit: ['string', 'pattern', 'sep', 'format'],
      pcrereplace: ['string', 'pattern', 'replace', 'mode'],
      pcretoken: ['data', 'index', 'format', 'sep'],
      matches: ['string', 'pattern', 'limit'],
    };
    const carried = examples.filter(
      ({ method, params, error }) =>
        method in NAMES && error?.kind !== 'bad_params' && !Object.values(params).some(Array.isArray),
    );
    const requests = carried.map(({ method, params }) => [
      method,
      ...Object.entries(params).flatMap(([key, value]) =>
        value === null ? [] : [NAMES[method][key] ?? key, String(value)],
      ),
    ]);
    const answers = await inWindows(async ({ serve, drop }, requests) => {
      await serve();
      return requests.map((fields) => drop(...fields));
    }, requests);

    expect(carried.length).toBeGreaterThan(60);
    carried.forEach(({ result, error }, index) => {
      const [status, text, kind] = answers[index];
      const answer = status === 'error' ? kind : typeof result === 'string' ? text : JSON.parse(text);
      expect.soft(answer, requests[index].join(' ')).toEqual(error?.kind ?? result);
    });
  });

  test('1,000 answers in a row can be opened at the first try, by a reader that does not share deletion', async () => {
    const answers = await inWindows(async ({ serve, drop }) => {
      await serve();
      return Array.from({ length: 1000 }, (_, index) =>
        drop('pcrereplace', 'string', `é${index}`, 'pattern', 'é', 'replace', 'ß').join(' '),
      );
    });
    expect(answers).toEqual(Array.from({ length: 1000 }, (_, index) => `ok ß${index}`));
  });

  test('a job is killed, another times out, and the next is answered', async () => {
    const outcomes = await inWindows(async ({ serve, xypcre }, HANG) => {
      const { post, runningJob } = await serve();
      const killed = post('pcrematch', HANG).catch(({ kind }) => kind);
      await xypcre('kill', String((await runningJob()).id));
      const timedOut = await post('pcrematch', { ...HANG, timeoutMs: 300 }).catch(({ kind }) => kind);
      return [await killed, timedOut, await post('pcrematch', ['ab', 'b'])];
    }, HANG);
    expect(outcomes).toEqual(['killed', 'timeout', '1|b']);
  });

  test('a stuck worker dies with its service, and another service can start', async () => {
    const outcome = await inWindows(async ({ serve, waitFor, isRunning, childrenOf }, HANG) => {
      const { child, post, runningJob } = await serve();
      post('pcrematch', HANG).catch(() => undefined);
      await runningJob();
      const workers = childrenOf(child.pid);
      child.kill();
      await waitFor(() => !workers.some(isRunning));
      return [workers.length > 0, await (await serve()).post('pcrematch', ['ab', 'b'])];
    }, HANG);
    expect(outcome).toEqual([true, '1|b']);
  });

  test('an idle service keeps its worker, however large a new process is', async () => {
    const [before, after] = await inWindows(async ({ serve, sleep }) => {
      const { post } = await serve();
      const { workers } = await post('status');
      await sleep(3000);
      return [workers, (await post('status')).workers];
    });
    expect([before.length, after]).toEqual([1, before]);
  });

  test('a second service is refused, and stop leaves no service.json', async () => {
    const outcome = await inWindows(async ({ serve, xypcre, fs, home }) => {
      const { done } = await serve();
      const second = await xypcre('serve', '--port', '0');
      return [
        second.stderr,
        (await xypcre('stop')).status,
        (await done).status,
        fs.readdirSync(home).includes('service.json'),
      ];
    });
    expect(outcome).toEqual([expect.stringContaining('already running'), 0, 0, false]);
  });

  test('while a reader holds service.json, renewing the token changes nothing', async () => {
    const outcome = await inWindows(async ({ serve, hold, fs, path, home }) => {
      const { post, address } = await serve();
      const { token } = address();
      const state = async () => [
        address().token === token,
        fs.readFileSync(path.join(home, 'token'), 'utf8') === token,
        await post('pcrematch', ['a', 'a']),
      ];
      const release = hold(path.join(home, 'service.json'));
      const refused = await post('token.renew').then(
        () => false,
        () => true,
      );
      const held = await state();
      release();
      await post('token.renew');
      return { refused, held, released: await state() };
    });
    expect(outcome).toEqual({ refused: true, held: [true, true, '1|a'], released: [false, false, '1|a'] });
  });

  test('the recipe for Windows Script Host prints what the page says', async () => {
    const [section] = readFileSync('docs/recipes.md', 'utf8')
      .split('\n## Windows Script Host')[1]
      .split('\n## ');
    const stdout = await inWindows(
      async ({ serve, write, start, waitFor }, code) => {
        await serve();
        write({ 'recipe.js': code });
        // Under Wine a console host keeps the pipe open after cscript has ended.
        const { output } = start('cscript', ['//nologo', 'recipe.js']);
        return waitFor(() => output.stdout.endsWith('\n') && output.stdout);
      },
      /```\w+\n([^]*?)```/.exec(section)![1],
    );
    expect(stdout.trim()).toBe(/It prints `(.*?)`/.exec(section)![1]);
  });
});
