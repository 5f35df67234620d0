import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { isBuildCurrent, SOURCE_FOLDERS } from '../../scripts/source-stamp.js';
import { folderOf } from '../support/processes.js';

test('the tests run on a build of the current source', () => {
  expect(isBuildCurrent()).toBe(true);
});

test("the stamp changes with a source file's content, and with nothing else", () => {
  const cwd = folderOf(Object.fromEntries(SOURCE_FOLDERS.map((folder) => [`${folder}/deep/file.ts`, 'a'])));
  const [tsx, module] = ['node_modules/tsx/dist/loader.mjs', 'scripts/source-stamp.ts'].map(
    (path) => pathToFileURL(resolve(path)).href,
  );
  const script = `import('${module}').then(({ sourceStamp }) => console.log(sourceStamp()))`;
  const stampAfter = (path: string, content: string) => {
    writeFileSync(join(cwd, path), content);
    return spawnSync(process.execPath, ['--import', tsx, '-e', script], { cwd, encoding: 'utf8' }).stdout;
  };
  const first = stampAfter('core/deep/file.ts', 'a');
  expect(first).toMatch(/^\w{64}\s+$/);
  expect(stampAfter('README.md', 'b')).toBe(first);
  expect(stampAfter('core/deep/file.ts', 'b')).not.toBe(first);
});
