import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { snippet } from '../../renderer/connect/snippets.js';
import { powerShell, python } from '../support/hosts.js';
import { CLI, folderOf, scratchFolder, shell } from '../support/processes.js';
import { startService } from '../support/service.js';
import { xyplorerWindow } from '../support/xyplorer.js';

const service = await startService({ home: join(scratchFolder(), "it's $HOME") });
const { home } = service;
const folders = { state: home, modules: resolve('dist/hosts') };
const subject = `-'"$(id)\`id\` \\ <crlf> %temp% ‘’ 😀\r\n!`;
const draft = {
  action: 'replace',
  subject,
  pattern: '-\'(?<q>")',
  replace: "${q}'\\U\\$x",
  mode: 'extended',
};
const replaced = `"'$X${subject.slice(3)}`;
const plain = {
  action: 'replace',
  subject: 'A.\n\ta.\nab',
  pattern: 'a.',
  replace: '-',
  mode: 'xypcre',
  fixed: true,
  ignoreCase: true,
  max: 1,
};
await service.call('patterns.save', { name: "Ann's", pattern: '^a', replace: 'b' });

const inDash = async (line: string) =>
  (await shell('dash', { home, input: `xypcre() { '${process.execPath}' '${CLI}' "$@"; }\n${line}` })).stdout;
const printedBy = (host) => async (code: string) =>
  (await host.start(code, { home }).done).stdout.slice(0, -1);

const HOSTS = {
  command: { test, run: inDash },
  curl: { test, run: async (code) => JSON.parse(await inDash(code)).result },
  python: { test: python.test, run: printedBy(python) },
  powershell: { test: powerShell.test, run: printedBy(powerShell) },
  xyplorer: { test, run: async (code) => (await xyplorerWindow(home, {}, code)).shown.join() },
};

describe.for(Object.keys(HOSTS))('the call for %s', (language) => {
  const { test, run } = HOSTS[language];
  const resultOf = (call) => run(snippet(language, call, folders));

  test('keeps awkward text, the options and a saved name', async () => {
    expect([
      await resultOf({ draft }),
      await resultOf({ draft: plain }),
      await resultOf({ draft: { ...plain, subject: 'aa' }, saved: "Ann's" }),
    ]).toEqual([replaced, '-\n\ta.\nab', 'ba']);
  });

  if (language !== 'powershell')
    test('keeps the list format', async () => {
      const call = { draft: { ...plain, action: 'match' }, listing: { format: 0, sep: ';' } };
      expect((await resultOf(call)).trimEnd()).toBe('A.;a.');
    });

  if (!['curl', 'xyplorer'].includes(language))
    test.for([
      ['Windows-1252', Buffer.from('a.é\r\n', 'latin1')],
      ['UTF-16LE', Buffer.from('\ufeffa.é\r\n', 'utf16le')],
    ])('reads a file in %s', async ([encoding, bytes]) => {
      const path = join(folderOf({ "it's é.txt": bytes }), "it's é.txt");
      expect(await resultOf({ draft: plain, file: { path, encoding } })).toBe('-é\r\n');
    });
});

test('the call for curl outlives a change of port', async () => {
  const code = snippet('curl', { draft }, folders);
  await service.call('settings.set', { port: 0 });
  expect(await HOSTS.curl.run(code)).toBe(replaced);
});
