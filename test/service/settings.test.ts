import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { findService } from '../../protocol/discovery.js';
import { CLI, scratchFolder, start, xypcre } from '../support/processes.js';
import { doorsOf, homeWith, kindOf, startService, storedIn, waitFor } from '../support/service.js';

function homeHolding(content: string | Buffer) {
  const home = scratchFolder();
  writeFileSync(join(home, 'config.json'), content);
  return home;
}

const setAsideIn = (home: string) =>
  readdirSync(home)
    .filter((name) => name.includes('damaged'))
    .map((name) => readFileSync(join(home, name), 'utf8'));

test('a file of format version 1 opens whole, and what is not known in it is kept', async () => {
  const file = readFileSync('test/fixtures/config-v1.json', 'utf8');
  const { settings, patterns } = JSON.parse(file);
  const service = await startService({ home: homeHolding(`\ufeff${file}`) });
  expect({ ...(await service.call('settings.get')), unheardOf: 1 }).toEqual({ ...settings, cure: false });
  expect(await service.call('patterns.list')).toEqual(patterns);
  await service.call('settings.set', { theme: 'light' });
  expect(storedIn(service.home)).toEqual({ ...JSON.parse(file), settings: { ...settings, theme: 'light' } });
});

test('saved patterns are called by name, renamed and deleted', async () => {
  const { call } = await startService();
  await call('patterns.save', {
    name: '__proto__',
    pattern: '(\\w+) (\\w+)',
    replace: '\\U$2 $1',
    mode: 'extended',
  });
  expect(await call('pcrereplace', { string: ['a b', 'c'], saved: '__proto__' })).toEqual(['B A', 'c']);
  expect(await call('pcrereplace', { string: 'a b', saved: '__proto__', replace: '$1' })).toBe('a');
  await call('patterns.save', ['other', 'x']);
  expect(await kindOf(call('patterns.rename', ['__proto__', 'other']))).toBe('bad_params');
  await call('patterns.rename', ['__proto__', 'swap']);
  expect(await call('pcrecapture', { string: 'a b', saved: 'swap', index: 2 })).toBe('1|b');
  expect([await call('patterns.delete', ['swap']), await call('patterns.delete', ['swap'])]).toEqual([
    true,
    false,
  ]);
  expect(await kindOf(call('patterns.save', ['broken', '(']))).toBe('bad_pattern');
  expect(await kindOf(call('patterns.save', ['broken', 'a', '$1']))).toBe('bad_replacement');
  expect(await call('patterns.list')).toEqual([{ name: 'other', pattern: 'x' }]);
});

test('engine and port change without a restart', async () => {
  const service = await startService();
  const socket = await service.openSocket();
  const { port } = service.address();
  await socket.call('settings.set', { engine: 'wasm', port: 0 });
  expect(service.address().port).not.toBe(port);
  expect((await service.call('status')).engine.kind).toBe('wasm');
  expect(await socket.call('pcrematch', ['a', 'a'])).toBe('1|a');
});

test('a change that fails in part changes nothing', async () => {
  const [service, neighbour] = [await startService(), await startService()];
  const before = await service.call('settings.get');
  await expect(
    service.call('settings.set', { engine: 'wasm', port: neighbour.address().port }),
  ).rejects.toThrow(/in use/);
  await expect(service.call('settings.set', { engine: 'native', libraryPath: '/nowhere' })).rejects.toThrow(
    /cannot be loaded/,
  );
  await expect(service.call('settings.set', { updateFeed: 'http://example.com/' })).rejects.toThrow(
    /HTTPS or loopback/,
  );
  expect(await service.call('settings.get')).toEqual(before);
  expect((await service.call('status')).engine.kind).toBe('native');
});

test.for(['{"settings": {', '', '[]'])('the damaged file %j is set aside and reported', async (content) => {
  const service = await startService({ home: homeHolding(content) });
  await service.call('settings.set', { theme: 'dark' });
  expect(setAsideIn(service.home)).toEqual([content]);
  expect(service.stderr()).toContain('set aside');
  expect((await service.call('status')).warnings).toEqual([expect.stringContaining('set aside')]);
});

test('one bad value costs no other', async () => {
  const { call, home } = await startService({
    home: homeWith({ theme: 'dark', workerLimit: 'many' }, [{ name: 'a', pattern: 'a' }, 7]),
  });
  expect(await call('settings.get')).toMatchObject({ theme: 'dark', workerLimit: 8 });
  expect(await call('patterns.list')).toEqual([{ name: 'a', pattern: 'a' }]);
  expect(setAsideIn(home)).toEqual([expect.stringContaining('many')]);
});

test('damage done while the service runs is set aside too', async () => {
  const { call, home } = await startService({ home: homeWith({ theme: 'dark' }) });
  writeFileSync(join(home, 'config.json'), 'oops');
  await call('settings.set', { workerLimit: 4 });
  expect(setAsideIn(home)).toEqual(['oops']);
  expect(storedIn(home).settings).toEqual({ theme: 'dark', workerLimit: 4 });
});

test('a file from a newer release is read but never written', async () => {
  const content = '{"formatVersion": 99, "settings": {"theme": "dark"}, "patterns": {}}';
  const { call, home } = await startService({ home: homeHolding(content) });
  await expect(call('settings.set', { theme: 'light' })).rejects.toThrow(/newer xypcre/);
  expect((await call('settings.get')).theme).toBe('dark');
  expect(readFileSync(join(home, 'config.json'), 'utf8')).toBe(content);
});

test('a write that the disk cuts short is an error, and loses nothing', async () => {
  const home = homeWith({ theme: 'dark' });
  start('bash', ['-c', 'ulimit -f 8; exec "$@"', '-', process.execPath, CLI, 'serve', '--port', '0'], {
    home,
  });
  await waitFor(() => findService(home));
  const saving = doorsOf(home).call('patterns.save', ['long', `(?#${'x'.repeat(50_000)})`]);
  await expect(saving).rejects.toThrow(/could not be saved/);
  expect(storedIn(home)).toEqual({ formatVersion: 1, settings: { theme: 'dark' }, patterns: [] });
});

test('killing the service during writes loses no setting', async () => {
  const patterns = Array.from({ length: 200 }, (_, index) => ({
    name: `p${index}`,
    pattern: 'x'.repeat(5000),
  }));
  const home = homeWith({ theme: 'dark' }, patterns);
  for (const delayMs of [3, 11, 23, 37]) {
    const service = await startService({ home });
    const { call, received } = await service.openSocket();
    for (let timeoutMs = 1; timeoutMs <= 300; timeoutMs++) void call('settings.set', { timeoutMs });
    await waitFor(() => received.length > 0);
    await sleep(delayMs);
    await service.stop('SIGKILL');

    const { settings, patterns: kept } = storedIn(home);
    expect(settings.timeoutMs).toBeGreaterThanOrEqual(received.at(-1).result.timeoutMs);
    expect([settings.theme, kept.length, setAsideIn(home)]).toEqual(['dark', 200, []]);
  }
});

test('a saved pattern holds options, which a call can override', async () => {
  const { call, home } = await startService();
  await call('patterns.save', {
    name: 'dot',
    pattern: 'A(',
    replace: '-',
    fixed: true,
    ignoreCase: true,
    max: 1,
  });
  expect(await call('pcrereplace', { string: 'a(a(', saved: 'dot' })).toBe('-a(');
  expect(await call('pcrereplace', { string: 'a(A(A(', saved: 'dot', max: 0, ignoreCase: false })).toBe(
    'a(--',
  );
  expect((await xypcre(['replace', '--saved', 'dot'], { home, input: 'a(a(' })).stdout).toBe('-a(');
});

test('a saved pattern that is edited by hand gives one answer on every route', async () => {
  const { call, home } = await startService({ home: homeWith({}, [{ name: 'p', pattern: 'a' }]) });
  expect(await call('pcrematch', { string: 'ab', saved: 'p' })).toBe('1|a');
  writeFileSync(join(home, 'config.json'), JSON.stringify({ patterns: [{ name: 'p', pattern: 'b' }] }));
  expect(await call('pcrematch', { string: 'ab', saved: 'p' })).toBe('1|b');
  for (const flags of [['-s', 'ab'], []])
    expect((await xypcre(['match', '--saved', 'p', ...flags], { home, input: 'ab' })).stdout).toBe('b\n');
});

test('a library that cannot be loaded is refused, and one that has gone gets a word', async () => {
  const { call } = await startService();
  await expect(call('settings.set', { libraryPath: '/nowhere' })).rejects.toMatchObject({
    kind: 'bad_params',
    param: 'libraryPath',
  });
  const home = homeWith({ libraryPath: '/nowhere' });
  expect((await xypcre(['test', 'a', '-s', 'a'], { home })).stderr).toContain('using the wasm engine');
  expect((await (await startService({ home })).call('status')).warnings).toEqual([
    expect.stringContaining('/nowhere'),
  ]);
});
