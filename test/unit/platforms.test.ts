import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser';
import { expect, test } from 'vitest';
import { canReplaceItself, loginProgram } from '../../main/desktop/lifecycle/installation.js';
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
