import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator } from 'playwright-core';
import { expect } from 'vitest';
import { button, desktopTest, field, launchApp, statusOf, tabTo } from '../support/desktop.js';
import { filesIn, folderOf, named, xypcre } from '../support/processes.js';
import { kindOf } from '../support/service.js';

async function firstLaunch() {
  const app = await launchApp();
  const page = await app.pageAt('match');
  await expect.poll(() => statusOf(page)).toMatch(/^3 matches/);
  return { app, page };
}

async function press(target: Locator) {
  await expect.poll(() => target.isEnabled()).toBe(true);
  await tabTo(target);
  await target.page().keyboard.press('Enter');
}

desktopTest('a folder of photos is numbered by date, and that is undone', async () => {
  const { app, page } = await firstLaunch();
  const oldestFirst = [
    'Rome/.DS_Store',
    'Rome/Thumbs.db',
    'Rome/IMG_9.jpg',
    'Rome/IMG_9.xmp',
    'Rome/DSC_5.jpg',
    'Rome/IMG_1.jpg',
  ];
  const root = folderOf(named(...oldestFirst));
  oldestFirst.forEach((name, index) => utimesSync(join(root, name), 0, 1_700_000_000 + index));
  // The system's own dialog cannot be driven from here.
  await app.app.evaluate(
    ({ dialog }, folder) =>
      void (dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [folder] })),
    join(root, 'Rome'),
  );

  await page.keyboard.press('Control+3');
  await press(button(page, 'Add folders…'));
  await press(button(page, 'Number by date'));
  expect(await page.getByLabel('Digits', { exact: true }).inputValue()).toBe('3');
  await press(button(page, 'Apply'));
  await expect.poll(() => statusOf(page)).toBe('Renamed 4 items.');
  expect(filesIn(root)).toEqual({
    ...named('Rome/.DS_Store', 'Rome/Thumbs.db'),
    'Rome/Rome 001.jpg': 'Rome/IMG_9.jpg',
    'Rome/Rome 001.xmp': 'Rome/IMG_9.xmp',
    'Rome/Rome 002.jpg': 'Rome/DSC_5.jpg',
    'Rome/Rome 003.jpg': 'Rome/IMG_1.jpg',
  });
  await press(button(page, 'Undo last rename'));
  await expect.poll(() => filesIn(root)).toEqual(named(...oldestFirst));
  await page.locator('[role=status]:focus').waitFor();
  await app.quit();
});

desktopTest('a hung replace is killed, and its cure is copied and works', async () => {
  const { app, page } = await firstLaunch();
  const call = { string: `a${' '.repeat(900_000)}b  `, pattern: '(\\s)+$', replace: '!' };
  const answer = kindOf(app.call('pcrereplace', call));

  await page.keyboard.press('Control+1');
  await press(button(page, 'Why?'));
  await page.getByText('running for').waitFor();
  await press(button(page, 'Kill').last());
  expect(await answer).toBe('killed');
  await press(button(page, 'Copy the cure'));
  await expect.poll(app.clipboard).toContain('\\s');
  const cured = await app.call('pcrereplace', { ...call, pattern: await app.clipboard() });
  expect(cured === call.string.replace('b  ', 'b!')).toBe(true);
  await app.quit();
});

desktopTest('a pattern is built in quick match, and called by name from the command', async () => {
  const { app, page } = await firstLaunch();
  await tabTo(field(page, 'Pattern'));
  await page.keyboard.press('Control+a');
  await page.keyboard.type('20\\d\\d');
  await expect.poll(() => page.getByRole('gridcell').allInnerTexts()).toContain('2024');
  await page.keyboard.press('Control+s');
  await tabTo(field(page, 'Name'));
  await page.keyboard.type('years\n');
  await page.getByRole('dialog').waitFor({ state: 'detached' });

  const args = ['match', '--saved', 'years', '--string', '1999 to 2031'];
  expect((await xypcre(args, { home: app.home })).stdout).toBe('2031\n');
  await app.quit();
});
