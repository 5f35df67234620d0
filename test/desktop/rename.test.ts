import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { beforeAll, expect } from 'vitest';
import { button, desktopTest, ELECTRON, field, launchApp } from '../support/desktop.js';
import { filesIn, folderOf, xypcre } from '../support/processes.js';

let app: Awaited<ReturnType<typeof launchApp>>;
let page: Page;
beforeAll(async () => {
  if (!ELECTRON) return;
  app = await launchApp({ args: ['--open=rename'] });
  page = await app.pageAt('rename');
});

const named = (...names: string[]) => Object.fromEntries(names.map((name) => [name, name]));
const summary = () => page.getByRole('status').innerText();

async function type(pattern: string, replace: string) {
  await field(page, 'Pattern').fill(pattern);
  await field(page, 'Replacement').fill(replace);
}

desktopTest('files from the command are previewed, renamed but for an unticked one, and undone', async () => {
  const before = named('IMG_1.jpg', 'IMG_2.jpg', 'IMG_<b>3.jpg', 'notes.txt');
  const cwd = folderOf(before);
  expect((await xypcre(['open', 'rename', ...Object.keys(before)], { home: app.home, cwd })).status).toBe(0);
  await type('^IMG_', 'Trip ${#} ');
  await expect.poll(summary).toBe('3 of 4 names would change');
  await page.getByLabel('Rename IMG_1.jpg').click();
  await expect.poll(summary).toBe('2 of 4 names would change');
  expect([filesIn(cwd), await page.locator('b').count()]).toEqual([before, 0]);

  await button(page, 'Apply').click();
  await expect.poll(summary).toBe('Renamed 2 items.');
  expect(filesIn(cwd)).toEqual({
    ...named('IMG_1.jpg', 'notes.txt'),
    'Trip 1 2.jpg': 'IMG_2.jpg',
    'Trip 2 <b>3.jpg': 'IMG_<b>3.jpg',
  });
  await button(page, 'Undo last rename').click();
  await expect.poll(summary).toBe('Gave 2 items the old name back.');
  expect(filesIn(cwd)).toEqual(before);
});

desktopTest(
  'dropped files are taken, a problem bars Apply, and a name that is taken later is not overwritten',
  async () => {
    const cwd = folderOf(named('a1', 'a2'));
    await button(page, 'Clear').click();
    const { x, y } = await page.getByText('Drop files or folders here').boundingBox();
    const input = await page.context().newCDPSession(page);
    const data = { items: [], files: [join(cwd, 'a1'), join(cwd, 'a2')], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await input.send('Input.dispatchDragEvent', { type, x, y, data });

    await type('\\d', '');
    await button(page, '2 problems').waitFor();
    expect(await button(page, 'Apply').isDisabled()).toBe(true);

    await type('a', 'b');
    await expect.poll(() => button(page, 'Apply').isEnabled()).toBe(true);
    writeFileSync(join(cwd, 'b2'), 'late');
    await button(page, 'Apply').click();
    await expect.poll(() => page.getByRole('alert').innerText()).toContain('exists');
    expect(Object.values(filesIn(cwd)).sort()).toEqual(['a1', 'a2', 'late']);
  },
);

desktopTest('a page cannot add paths of its own', async () => {
  const path = join(folderOf(named('private')), 'private');
  await button(page, 'Clear').click();
  const refusals = await page.evaluate(async (path) => {
    const tries = [
      window.xypcre.invoke('rename.dropped', [path]),
      window.xypcre.invoke('call', { method: 'window.open', params: { view: 'rename', paths: [path] } }),
      window.xypcre.dropForRename([new File([''], path)]),
    ];
    await Promise.allSettled(tries);
    return window.xypcre.invoke('rename.state');
  }, path);
  expect(JSON.stringify(refusals)).toContain('"isEmpty":true');
});

desktopTest('of 20,000 rows only those in sight are drawn', async () => {
  const names = Array.from({ length: 20_000 }, (_, index) => `f${index}`);
  const cwd = folderOf(named(...names));
  await app.call('window.open', { view: 'rename', paths: names.map((name) => join(cwd, name)) });
  await type('f', 'g');
  await expect.poll(summary).toBe('20,000 of 20,000 names would change');
  expect(await page.getByRole('row').count()).toBeLessThan(100);
});
