import { join } from 'node:path';
import { expect, test } from 'vitest';
import { snippet } from '../../renderer/match/snippets.js';
import { scratchFolder, shell } from '../support/processes.js';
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
