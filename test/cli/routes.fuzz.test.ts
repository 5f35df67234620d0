import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { textOf } from '../support/arbitraries.js';
import { ENGINES, folderOf, HANG, preloading, xypcre } from '../support/processes.js';
import { homeWith, kindOf, startService } from '../support/service.js';

const pick = (...texts: string[]) => fc.constantFrom(...texts);
const item = fc.oneof(
  {
    weight: 4,
    arbitrary: pick('a', 'a+', 'a*?', 'b', '\\d', '(\\w|-)+', '(a|ab)*', '.', '\\R', 'é?', '^', '$'),
  },
  pick('(*SKIP)', '(*PRUNE)', '(*COMMIT)', '(*THEN)', '(*ACCEPT)', '(*F)', '\\K', '|'),
);
const pattern = fc
  .tuple(
    pick('', '', '(*LIMIT_MATCH=5)', '(*LIMIT_MATCH=20)', '(*LIMIT_DEPTH=4)', '(*NOTEMPTY)'),
    fc.array(item, { minLength: 1, maxLength: 4 }),
  )
  .map(([setting, items]) => setting + items.join(''));
const subjects = fc.array(textOf(['a', 'aaaaaaaa', 'b', '1', '-', 'é', '\n', '\r\n']), {
  minLength: 15,
  maxLength: 20,
});
const call = fc.constantFrom(
  (source) => ['match', '--', source],
  (source) => ['match', '--lines', '--json', '--', source],
  (source) => ['split', '--format', '2', '--', source],
  (source) => ['replace', '--', source, '<$0>'],
  (source) => ['replace', '--diff', '--', source, '<$0>'],
);
const numRuns = Math.min(fc.readConfigureGlobal().numRuns / 100, 1500);
const LIMITED = '(*LIMIT_MATCH=20)(\\w|-)+\\d';
const WITHOUT_WASM = preloading('delete globalThis.WebAssembly;');

describe.for(ENGINES)('%s', async (engine) => {
  const env = { XYPCRE_ENGINE: engine };
  const service = await startService({ env });
  const withoutHints = ({ stderr, ...rest }) => ({
    ...rest,
    stderr: stderr.replace(/^xypcre: hint.*\n/gm, ''),
  });

  test('a call has one answer by itself, through the service, and in a worker', { timeout: 0 }, async () => {
    const cwd = folderOf({ large: '\n'.repeat(70_000) });
    const statuses = new Set();
    const property = fc.asyncProperty(call, pattern, subjects, async (argsFor, source, texts) => {
      const names = texts.map((_, index) => `f${index}`);
      texts.forEach((text, index) => writeFileSync(join(cwd, names[index]), text));
      const run = async (files: string[], home?: string) =>
        withoutHints(await xypcre([...argsFor(source).toSpliced(1, 0, '-H'), ...files], { cwd, env, home }));

      // A large file beside them takes the small ones to the worker.
      const [alone, served, large, together] = await Promise.all([
        run(names),
        run(names, service.home),
        run(['large']),
        run([...names, 'large'], service.home),
      ]);
      const isInvalid = / at offset /.test(alone.stderr);
      const both = [alone.status, large.status];
      expect(served).toEqual(alone);
      expect(together).toEqual({
        status: both.includes(2) ? 2 : Math.min(...both),
        stdout: alone.stdout + large.stdout,
        stderr: alone.stderr + (isInvalid ? '' : large.stderr),
      });
      statuses.add(alone.status);
    });
    const match = (source) => ['match', '--', source];
    await fc.assert(property, {
      numRuns,
      endOnFailure: true,
      examples: [
        [match, LIMITED, [`${'a'.repeat(35)}1`]],
        [match, '(*LIMIT_MATCH=2)(a|b)+(a|c)+\\d', ['ababab-1']],
      ],
    });
    expect([...statuses]).toEqual(expect.arrayContaining([0, 2]));
  });

  test('a text has the same matches with 70,000 line ends after it, from a file, a pipe and --string', async () => {
    const small = `${'a'.repeat(35)}1`;
    const answers = [];
    for (const text of [small, small + '\n'.repeat(70_000)])
      for (const home of [undefined, service.home]) {
        const cwd = folderOf({ f: text });
        for (const where of [['f'], ['-'], ['-s', text]]) {
          const { status, stdout } = await xypcre(['match', LIMITED, ...where], {
            cwd,
            env,
            home,
            input: text,
          });
          answers.push({ status, stdout });
        }
      }
    const expected = engine === 'native' ? { status: 0, stdout: `${small}\n` } : { status: 2, stdout: '' };
    expect(answers).toEqual(Array(12).fill(expected));
  });

  test('a rename has the same plan on every route', async () => {
    // The long name needs more than the command allows itself.
    const [quick, slow] = ['ab1', `${'a'.repeat(16)}-ab1`];
    const cwd = folderOf({ [quick]: '', [slow]: '' });
    for (const home of [undefined, service.home]) {
      const plan = async (...names) =>
        (await xypcre(['rename', '(a|aa|\\w)+\\d', 'x', ...names], { cwd, env, home })).stdout;
      expect([await plan(quick), await plan(quick, slow)]).toEqual([
        'ab1 -> x\n',
        `${slow} -> ${'a'.repeat(16)}-x\nab1 -> x\n`,
      ]);
    }
  });
});

test("on the wasm engine, small input uses the service's engine and starts none", async () => {
  const env = { XYPCRE_ENGINE: 'wasm' };
  const { home } = await startService({ env });
  const options = { home, env: { ...env, ...WITHOUT_WASM }, cwd: folderOf({ f: 'a1' }) };
  expect((await xypcre(['match', '\\d', 'f'], options)).stdout).toBe('1\n');
  expect((await xypcre(['replace', '\\d', '2', 'f', '-w'], options)).status).toBe(0);
  expect((await xypcre(['match', '\\d', 'f'], options)).stdout).toBe('2\n');
  expect((await xypcre(['match', '\\w+', '-s', 'crème'], options)).stderr).toContain('Use -u');
  expect((await xypcre(['rename', 'f', 'g', 'f'], options)).stdout).toBe('f -> g\n');
  expect((await xypcre(['match', '\\d', 'f'], { ...options, home: undefined })).status).toBe(2);
});

test('on the native engine, small input does not wait for the service', async () => {
  const { home, child } = await startService();
  child.kill('SIGSTOP');
  const answer = await xypcre(['match', 'b', '-s', 'abc'], { home });
  child.kill('SIGCONT');
  expect(answer).toEqual({ status: 0, stdout: 'b\n', stderr: '' });
});

test("small input neither waits behind a full service, nor gets the service's timeout", async () => {
  const env = { XYPCRE_ENGINE: 'wasm' };
  const { home, call, runningJobs } = await startService({
    env,
    home: homeWith({ workerLimit: 1, timeoutMs: 1 }),
  });
  const count = async () =>
    (await xypcre(['match', '\\d', '--timeout', '0'], { home, env, input: 'a1 '.repeat(5000) })).stdout
      .length;
  expect(await count()).toBe(10_000);
  const hung = kindOf(call('pcrematch', { ...HANG, timeoutMs: 0 }));
  await runningJobs();
  expect(await count()).toBe(10_000);
  await call('jobs.killAll');
  expect([await hung, await kindOf(call('command.run', ['{}']))]).toEqual(['killed', 'bad_params']);
});
