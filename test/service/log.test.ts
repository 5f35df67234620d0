import { mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { logFileSink } from '../../core/log/log-file.js';
import { folderOf, HANG, preloading, scratchFolder, xypcre } from '../support/processes.js';
import { homeWith, kindOf, startService } from '../support/service.js';
import { firstSourceLine } from '../support/stacks.js';

const SECRET = 'hunter2';
const logOf = (home: string) => readFileSync(join(home, 'xypcre.log'), 'utf8');

/** Makes a built-in function throw when it meets the secret. Its message holds that, and poses as a frame. */
const faultIn = (target: string, { type = 'TypeError', inWorker = true } = {}) =>
  preloading(`
    const original = ${target};
    if (/worker/.test(process.argv[1]) === ${inWorker})
      ${target} = function (...args) {
        const text = [this?.valueOf(), ...args].find((own) => typeof own === 'string' && /^.*${SECRET}.*$/.test(own));
        if (!text) return original.apply(this, args);
        throw new ${type}(text + '\\n    at ' + text);
      };`);

test('the log has the start, the engine and the stop', async () => {
  const service = await startService({ home: homeWith({ libraryPath: '/nowhere/pcre2.so' }) });
  await service.stop();
  expect(
    logOf(service.home)
      .replace(/^\d{4}-\S+Z /gm, '')
      .split('\n'),
  ).toEqual([
    expect.stringMatching(/^xypcre [\d.]+ starts: pid \d+, Node/),
    'engine: PCRE2 10.34, wasm',
    expect.stringMatching(/^the native engine is not in use: .*\/nowhere\/pcre2.so: no such file/),
    expect.stringMatching(/^warning: /),
    expect.stringMatching(/^listening on port \d+$/),
    'stopped',
    '',
  ]);
});

test.for([
  ['an error in a worker', 'internal', faultIn('String.prototype.matchAll'), 'matchAll'],
  [
    'the crash of a worker',
    'crashed',
    faultIn('String.prototype.matchAll', { type: 'WebAssembly.RuntimeError' }),
    'matchAll',
  ],
  [
    'an error in the service',
    'internal',
    faultIn('String.prototype.indexOf', { inWorker: false }),
    'indexOf',
  ],
])('%s is logged with its file and line, and without its message', async ([place, kind, env, code]) => {
  const service = await startService({ env });
  const answer = place.includes('worker')
    ? service.call('pcrematch', { string: 'a', pattern: SECRET, fixed: true })
    : service.call('pcretoken', { data: `7|${SECRET}` });
  expect(await kindOf(answer)).toBe(kind);
  await expect.poll(() => firstSourceLine(logOf(service.home))).toContain(code);
  expect(logOf(service.home).includes('ended unexpectedly (exit status 1)')).toBe(kind === 'crashed');
  expect(logOf(service.home)).not.toContain(SECRET);
});

test.for([
  ['the command', { inWorker: false }, 'a'],
  ["the command's worker", {}, 'a'.repeat(100_000)],
])('XYPCRE_DEBUG=1 shows the file and line of an error in %s', async ([, options, f]) => {
  const run = (XYPCRE_DEBUG: string) =>
    xypcre(['match', '-F', SECRET, 'f'], {
      cwd: folderOf({ f }),
      env: { ...faultIn('String.prototype.matchAll', options), XYPCRE_DEBUG },
    });
  const [plain, debugged] = [await run(''), await run('1')];
  expect([plain.status, firstSourceLine(plain.stderr)]).toEqual([2, undefined]);
  expect([debugged.status, firstSourceLine(debugged.stderr)]).toEqual([
    2,
    expect.stringContaining('matchAll'),
  ]);
});

test('XYPCRE_DEBUG=1 also shows an error that the command catches and reports for one input', async () => {
  const env = { ...faultIn('String.prototype.indexOf', { inWorker: false }), XYPCRE_DEBUG: '1' };
  const { status, stderr } = await xypcre(['token', '--string', `7|${SECRET}`], { env });
  expect([status, firstSourceLine(stderr)]).toEqual([2, expect.stringContaining('indexOf')]);
});

test('no subject, pattern, result or token reaches the log, however a call ends', async () => {
  const service = await startService({ env: { XYPCRE_DEBUG: '1' } });
  const tokens = [service.address().token];
  const hanging = service.call('pcrematch', [HANG.string + SECRET, `${HANG.pattern}(?#${SECRET})`]);
  await service.runningJobs();
  for (const pid of (await service.call('status')).workers) process.kill(pid, 'SIGABRT');
  const endings = [
    await kindOf(hanging),
    await kindOf(service.call('pcrereplace', [SECRET, SECRET, '$0$0'])),
    await kindOf(service.call('pcrematch', [SECRET, `(${SECRET}`])),
    await kindOf(service.call('pcrematch', [`${'a'.repeat(40)}${SECRET}`, `^(a+)+$|(?#${SECRET})!`])),
    await kindOf(service.call('pcrereplace', [SECRET, SECRET, `\${${SECRET}}`])),
    await kindOf(service.call('command.run', [`{${SECRET}`])),
    await kindOf(service.call('patterns.save', [SECRET, SECRET])),
    await kindOf(service.call(SECRET)),
    (await (await service.post(`{"${SECRET}`)).json()).error.data.kind,
  ];
  await service.call('token.renew');
  tokens.push(service.address().token);
  await service.stop();

  expect(new Set(endings).size).toBe(8);
  expect(logOf(service.home)).toContain('ended unexpectedly (SIGABRT)');
  for (const text of [logOf(service.home), service.stderr()])
    expect([SECRET, ...tokens].filter((secret) => text.includes(secret))).toEqual([]);
});

test.for([
  ['with its predecessor', []],
  ['if it cannot be renamed', ['xypcre.old.log/in the way']],
])('the log stays within 2 MiB %s, and keeps the newest entry', ([, obstacles]) => {
  const home = scratchFolder();
  for (const path of obstacles) mkdirSync(join(home, path), { recursive: true });
  const write = logFileSink(home);
  let largest = 0;
  for (let entry = 0; entry < 400; entry++) {
    write(`entry ${entry} ${'é\x1b'.repeat(entry * 50)}`);
    const sizes = readdirSync(home).map((name) => statSync(join(home, name)).size);
    largest = Math.max(
      largest,
      sizes.reduce((sum, size) => sum + size),
    );
  }
  expect(largest).toBeGreaterThan(900_000);
  expect(largest).toBeLessThanOrEqual(2 << 20);
  expect(logOf(home)).toContain('entry 399 é\\x1b');
});

test('status says why the native engine is not in use, with a service or without', async () => {
  const home = homeWith({ engine: 'wasm' });
  const reason = 'the native engine is not in use: the setting "engine" asks for wasm\n';
  expect((await xypcre(['status'], { home })).stderr).toContain(reason);
  await startService({ home });
  expect((await xypcre(['status'], { home })).stdout).toContain(reason);
});
