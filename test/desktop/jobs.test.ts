import { beforeAll, expect } from 'vitest';
import { button, clickAway, desktopTest, ELECTRON, field, launchApp } from '../support/desktop.js';
import { HANG } from '../support/processes.js';
import { kindOf } from '../support/service.js';

let app: Awaited<ReturnType<typeof launchApp>>;
beforeAll(async () => {
  if (ELECTRON) app = await launchApp({ args: ['--background'] });
});

const rowsOf = (page, name: string) => page.getByRole('table', { name }).locator('tbody tr');

desktopTest("a script's hung job appears, Kill ends it, and the script hears killed", async () => {
  const page = await app.open('jobs');
  const answer = kindOf((await app.openSocket()).call('pcrematch', HANG));
  const row = rowsOf(page, 'Running jobs');
  await expect
    .poll(() => row.allInnerTexts())
    .toEqual([expect.stringMatching(/pcrematch\s+a\(\?=.*socket\s+1M.*running/s)]);
  await button(page, 'Kill').click();
  expect(await answer).toBe('killed');
  await expect
    .poll(() => rowsOf(page, 'History').allInnerTexts())
    .toEqual([expect.stringContaining('killed')]);
});

desktopTest('a row stays under the pointer when the one above it ends', async () => {
  const page = await app.open('jobs');
  await page.mouse.move(0, 0);
  const answers = [1, 2, 3].map(() => kindOf(app.call('pcrematch', HANG)));
  const [first] = await app.runningJobs(3);
  const rows = rowsOf(page, 'Running jobs');
  await expect.poll(() => rows.allInnerTexts()).toEqual(Array(3).fill(expect.stringContaining('running')));
  await rows.nth(1).hover();
  await app.call('jobs.kill', [first.id]);
  await expect.poll(() => rows.locator('.badge').allInnerTexts()).toEqual(['ended', 'running', 'running']);

  await button(page, 'Kill all').click();
  expect(await Promise.all(answers)).toEqual(Array(3).fill('killed'));
  await page.getByText('Nothing is running').waitFor();
});

desktopTest('markup stays text, and a small job opens in quick match', async () => {
  const page = await app.open('jobs');
  const markup = '<img src=x onerror=alert(1)><b>bold</b>';
  await app.call('pcrereplace', [markup, `${markup}|<b>`, '<i>']);
  const row = rowsOf(page, 'History').first();
  await expect.poll(() => row.innerText()).toContain(markup);
  await row.getByRole('button', { name: 'Open' }).click();
  await expect.poll(() => field(page, 'Result').innerText()).toBe('<img src=x onerror=alert(1)><i>bold</b>');
  expect(await page.locator('img[src=x], b, i').count()).toBe(0);
});

desktopTest('history stays bounded under a flood of calls', async () => {
  const page = await app.open('jobs');
  await page.mouse.move(0, 0);
  const { call } = await app.openSocket();
  await Promise.all(Array.from({ length: 3000 }, (_, index) => call('pcrematch', ['a', `flood${index}`])));
  await expect
    .poll(() => rowsOf(page, 'History').allInnerTexts())
    .toEqual(Array(100).fill(expect.stringContaining('flood')));
});

desktopTest('the prompt ignores stray keys, keeps waiting, asks again, and kills', async () => {
  await app.call('settings.set', { promptSeconds: 1.5 });
  const answer = kindOf(app.call('pcrematch', HANG));
  const first = await app.pageAt('prompt');
  await expect.poll(() => button(first, 'Kill').isEnabled()).toBe(true);
  for (const key of ['Enter', 'Space', 'Escape', 'y', 'a']) await first.keyboard.press(key);
  expect(await app.call('pcrematch', ['a', 'a'])).toBe('1|a');
  expect((await app.trayState()).tooltip).toBe('xypcre: 1 job is stuck');

  await clickAway(first, 'Keep waiting');
  await app.runningJobs();
  await clickAway(await app.pageAt('prompt'), 'Kill');
  expect(await answer).toBe('killed');
  await expect.poll(async () => (await app.trayState()).tooltip).toBe('xypcre: idle');
});

desktopTest('slow jobs share one prompt, which goes when the tray has killed them', async () => {
  await app.call('settings.set', { promptSeconds: 0.3 });
  const answers = [1, 2].map(() => kindOf(app.call('pcrematch', HANG)));
  const jobs = await app.runningJobs(2);
  await (await app.pageAt('prompt')).getByText('2 patterns are still running').waitFor();
  expect(app.pagesAt('prompt')).toHaveLength(1);
  for (const { id } of jobs) await app.clickTray(`Kill job ${id}: ${HANG.pattern}`);
  expect(await Promise.all(answers)).toEqual(['killed', 'killed']);
  await expect.poll(() => app.pagesAt('prompt').length).toBe(0);
});
