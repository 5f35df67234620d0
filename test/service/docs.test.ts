import { existsSync, mkdirSync, symlinkSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { examplesIn, PAGES } from '../support/docs.js';
import { scratchFolder, shell } from '../support/processes.js';
import { homeWith, startService } from '../support/service.js';

const { home } = await startService({
  home: homeWith({}, [{ name: 'rename', pattern: '^IMG_', replace: '' }]),
});

function recipe(heading: string) {
  const [section] = readFileSync('docs/recipes.md', 'utf8').split(`\n## ${heading}`)[1].split('\n## ');
  return { code: /```\w+\n([^]*?)```/.exec(section)![1], prints: /It prints `(.*?)`/.exec(section)?.[1] };
}

test.for([
  ['Shell', 'sh'],
  ['Node', 'node --input-type=module'],
])('the %s recipe prints what the page says', async ([heading, interpreter]) => {
  const { code, prints } = recipe(heading);
  const { stdout, stderr } = await shell(interpreter, { home, input: code });
  expect([stdout.trimEnd(), stderr]).toEqual([prints, '']);

  // The usual place of the state folder, which is not the same on Linux and macOS.
  const root = scratchFolder();
  const parent =
    process.platform === 'darwin' ? join(root, 'Library/Application Support') : join(root, 'a b');
  mkdirSync(parent, { recursive: true });
  symlinkSync(home, join(parent, 'xypcre'));
  const env = {
    XYPCRE_HOME: undefined,
    XDG_CONFIG_HOME: join(root, 'a b'),
    ...(process.platform === 'darwin' && { HOME: root }),
  };
  expect((await shell(interpreter, { env, input: code })).stdout.trimEnd()).toBe(prints);
});

test('the file manager action renames the selected files, and overwrites none', async () => {
  const cwd = scratchFolder();
  for (const name of ['IMG_-a $b.jpg', 'IMG_c', 'c', 'other']) writeFileSync(join(cwd, name), '');
  const select = (names: string) => shell(`set -- ${names}\n${recipe('File managers').code}`, { home, cwd });
  expect((await select('IMG_c')).status).toBe(2);
  await select('"$PWD"/IMG_-* other');
  expect(readdirSync(cwd).sort()).toEqual(['-a $b.jpg', 'IMG_c', 'c', 'other']);
});

/** An example shows standard error too, as a terminal does. */
test.for(examplesIn('console', '$ '))(
  'in $page, $commands prints what the page shows',
  async ({ commands, shown }) => {
    const { stdout } = await shell(['exec 2>&1', ...commands].join('\n'), { home, cwd: scratchFolder() });
    expect(stdout).toMatch(shown);
  },
);

test('every link between pages leads somewhere', () => {
  for (const page of PAGES) {
    for (const [link, file, anchor] of readFileSync(page, 'utf8').matchAll(
      /\]\(([\w./-]*)(?:#([\w-]+))?\)/g,
    )) {
      const target = file ? join(dirname(page), file) : page;
      expect(existsSync(target), `${page} ${link}`).toBe(true);
      if (anchor)
        expect(readFileSync(target, 'utf8').toLowerCase()).toContain(`# ${anchor.replaceAll('-', ' ')}\n`);
    }
  }
});
