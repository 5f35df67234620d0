import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
import { expect, test } from 'vitest';
import { adjustFault, misleadsJit } from '../../core/pcre/versions.js';
import { canReplaceItself, loginProgram } from '../../main/desktop/installation.js';
import { folderOf } from '../support/processes.js';

const faultsOf = (name: string, content: string) =>
  parseWorkflow({ name, content }, new NoOperationTraceWriter())
    .context.errors.getErrors()
    .map(({ message }) => message);

test.for(readdirSync('.github/workflows'))("GitHub's own parser, with its schema, takes %s", (name) => {
  const content = readFileSync(join('.github/workflows', name), 'utf8');
  expect(faultsOf(name, content)).toEqual([]);
  expect(faultsOf(name, content.replace('runs-on', 'run-on')).join()).toContain('run-on');
  expect(faultsOf(name, content.replace('matrix.os', 'matrx.os')).join()).toContain('matrx');
});

test.for([
  ['the installed app', 'win32', { 'Uninstall xypcre.exe': '' }, {}, true],
  ['the zip', 'win32', {}, {}, false],
  ['the portable app', 'win32', {}, { PORTABLE_EXECUTABLE_FILE: 'x' }, false],
  ['an AppImage', 'linux', {}, { APPIMAGE: 'x' }, true],
  ['a tar.gz that was built beside the deb', 'linux', { 'resources/package-type': 'deb' }, {}, false],
])('whether %s updates itself', ([, platform, files, env, expected]) => {
  const folder = folderOf({ 'resources/app.asar': '', ...files });
  const place = {
    platform,
    env,
    execPath: join(folder, 'xypcre.exe'),
    resourcesPath: join(folder, 'resources'),
  };
  expect(canReplaceItself(place)).toBe(expected);
});

test("a login item's path is in quotes on Windows alone", () => {
  const execPath = 'C:\\Program Files\\xypcre\\xypcre.exe';
  expect(loginProgram({ platform: 'win32', env: {}, execPath })).toBe(`"${execPath}"`);
  expect(
    loginProgram({ platform: 'win32', env: { PORTABLE_EXECUTABLE_FILE: 'D:\\a b.exe' }, execPath }),
  ).toBe('"D:\\a b.exe"');
  expect(loginProgram({ platform: 'linux', env: {}, execPath: '/a b' })).toBe('/a b');
});

test('the desktop name is a reverse-DNS name', () => {
  expect(JSON.parse(readFileSync('package.json', 'utf8')).desktopName).toMatch(/^(?:[a-z]\w*\.){3,}desktop$/);
});

test('a class that is repeated from 0 keeps the JIT of 10.45 to 10.47 out', () => {
  const versions = ['10.44', '10.45', '10.47', '10.48'];
  for (const pattern of ['(CHAN|LINE)[ab]{0,2}', '(CHAN|LINE)[ab]{,2}', '(?x)(a|b)[ab] { 00 , 2 }'])
    expect(versions.map((version) => misleadsJit(version, pattern))).toEqual([false, true, true, false]);
  expect(['a|[ab]{1,2}', 'a|[ab]*', 'a|b{0,2}'].filter((pattern) => misleadsJit('10.47', pattern))).toEqual(
    [],
  );
});

// The offsets are those in the test results of PCRE2 10.46 and 10.47.
test.for([
  [103, 'ab\\idef', 3, 4],
  [107, '[\\A]', 2, 3],
  [111, '(?z)abc', 2, 3],
  [141, "(?P'abc'x)(?P<xyz>y)", 3, 4],
  [144, '\\k<5ghj>', 3, 4],
  [164, '\\o{whatever}', 3, 4],
  [167, '\\x{whatever}', 3, 4],
  [115, '\\1', 1, 2],
  [115, 'A\\8B', 2, 3],
  [115, '(?1)', 3, 3],
  [115, 'x(?-1)y', 5, 5],
  [112, '[:x:]', 0, 5],
])('error %i in %s has one place on all versions', ([code, source, before, since]) => {
  const placeOn = (version: string, offset: number) =>
    adjustFault(version, source, { code, offset, message: '' }).offset;
  expect([placeOn('10.46', before), placeOn('10.47', since)]).toEqual([before, before]);
});
