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

desktopTest('the prompt keeps clear of the Kill buttons, and its Why? leaves the job running', async () => {
  const page = await app.open('jobs');
  const answer = kindOf(app.call('pcrematch', HANG));
  const prompt = await app.pageAt('prompt');
  const [{ id }] = await app.runningJobs();
  await expect.poll(() => rowsOf(page, 'Running jobs').innerText()).toMatch(new RegExp(`^\\s*${id}\\s`));

  const onScreen = (target) =>
    target.evaluate((element) => {
      const { left, right } = element.getBoundingClientRect();
      return { left: screenX + left, right: screenX + right };
    });
  const covers = async () =>
    (await onScreen(prompt.locator('body'))).right > (await onScreen(button(page, 'Kill'))).left;
  await expect.poll(covers).toBe(false);

  await button(prompt, 'Why?')
    .click()
    .catch(() => undefined);
  await page.getByRole('heading', { name: 'The same text is read again and again' }).waitFor();
  expect(await app.call('jobs.kill', [id])).toBe(true);
  expect(await answer).toBe('killed');
  await app.call('settings.set', { promptSeconds: 60 });
});

desktopTest('from a hung job through Kill and Why? to a suggestion that finishes', async () => {
  const page = await app.open('jobs');
  const string = `${'a line\n'.repeat(300_000)}x${' '.repeat(500_000)}x  `;
  const answer = kindOf(app.call('pcrematch', [string, '(\\s)+$']));
  await button(page, 'Kill').focus();
  await page.keyboard.press('Enter');
  expect(await answer).toBe('killed');
  await page.getByText('Nothing is running').waitFor();
  expect(await page.evaluate(() => document.activeElement.tagName)).not.toBe('BODY');

  await rowsOf(page, 'History').filter({ hasText: '(\\s)+$' }).getByRole('button', { name: 'Why?' }).click();
  await expect
    .poll(() => page.getByRole('region', { name: 'Diagnosis' }).innerText())
    .toContain('(\\s)+ runs far ahead');
  expect((await field(page, 'Pattern').locator('.blame').allInnerTexts()).join('')).toBe('(\\s)+');
  await field(page, 'Subject').locator('.blame').first().waitFor();
  await button(page, 'Try it here').click();
  await expect.poll(() => page.getByRole('status').innerText()).toMatch(/^1 match /);
  expect(await field(page, 'Pattern').innerText()).toBe('(?:\\G|(?<!\\s))(\\s)+$');
});

desktopTest('quitting with a job running asks first', async () => {
  const answer = kindOf((await app.openSocket()).call('pcrematch', HANG));
  await app.runningJobs();
  const quit = (choice: string) =>
    app.app.evaluate(
      ({ app, dialog }, choice) =>
        new Promise((resolve) => {
          dialog.showMessageBox = async ({ message, buttons }) => {
            resolve(message);
            await new Promise((later) => setTimeout(later, 100));
            return { response: buttons.indexOf(choice) };
          };
          app.quit();
        }),
      choice,
    );
  expect(await quit('Keep running')).toBe('A job is still running');
  await app.runningJobs();
  await quit('Kill and quit');
  expect(await answer).toBe('killed');
  await app.app.close();
});
