import { join } from 'node:path';
import { expect, test } from 'vitest';
import { snippet } from '../../renderer/match/snippets.js';
import { CLI, scratchFolder, shell } from '../support/processes.js';
import { startService } from '../support/service.js';
import { xyplorerWindow } from '../support/xyplorer.js';

const { home, address } = await startService({ home: join(scratchFolder(), "it's $HOME") });
const place = { home, status: address() };
const subject = `-'"$(id)\`id\` \\ <crlf> %temp% ‘’ 😀\r\n!`;
const draft = {
  action: 'replace',
  subject,
  pattern: '-\'(?<q>")',
  replace: "${q}'\\U\\$x",
  mode: 'extended',
};
const expected = `"'$X${subject.slice(3)}`;

test('the copied call gives the same result in every language that can be run', async () => {
  const output = async (script: string, input?: string) => (await shell(script, { home, input })).stdout;
  expect(await output(snippet('command', draft, place))).toBe(expected);
  expect(JSON.parse(await output(snippet('curl', draft, place))).result).toBe(expected);
  expect(await output('python3 -X utf8', snippet('python', draft, place))).toBe(`${expected}\n`);
  expect((await xyplorerWindow(home, {}, snippet('xyplorer', draft, place))).shown).toEqual([expected]);
});

test('PowerShell gets ASCII in single quotes', () => {
  expect(snippet('powershell', { ...draft, action: 'match', subject: "‘'", pattern: '$x' }, place)).toContain(
    `$body = '{"jsonrpc":"2.0","id":1,"method":"pcrematch","params":{"string":"\\u2018''","pattern":"$x","format":"list"}}'`,
  );
});

test('the shell form works in dash, and every form keeps the options and the format', async () => {
  const inDash = async (line: string) =>
    (await shell('dash', { home, input: `xypcre() { '${process.execPath}' '${CLI}' "$@"; }\n${line}` }))
      .stdout;
  expect(await inDash(snippet('command', draft, place))).toBe(expected);

  const plain = { action: 'match', subject: 'A.\n\ta.\nab', pattern: 'a.', fixed: true, ignoreCase: true };
  const listing = { format: 0, sep: ';' };
  expect(await inDash(snippet('command', plain, place, listing))).toBe('A.;a.\n');
  expect(JSON.parse(await inDash(snippet('curl', plain, place, listing))).result).toBe('A.;a.');
  expect((await shell('python3', { input: snippet('python', plain, place, listing) })).stdout).toBe(
    'A.;a.\n',
  );
  expect((await xyplorerWindow(home, {}, snippet('xyplorer', plain, place, listing))).shown).toEqual([
    'A.;a.',
  ]);
  const once = { ...plain, action: 'replace', replace: '-', mode: 'xypcre', max: 1 };
  expect((await xyplorerWindow(home, {}, snippet('xyplorer', once, place))).shown).toEqual(['-\n\ta.\nab']);
});
