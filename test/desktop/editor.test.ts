import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import type { Page } from 'playwright-core';
import { beforeAll, expect } from 'vitest';
import {
  button,
  choose,
  desktopTest,
  ELECTRON,
  field,
  launchApp,
  markedIn,
  statusOf,
} from '../support/desktop.js';
import { HANG } from '../support/processes.js';
import { homeWith } from '../support/service.js';

let app: Awaited<ReturnType<typeof launchApp>>;
let page: Page;
beforeAll(async () => {
  if (!ELECTRON) return;
  const home = homeWith({ promptSeconds: 60 }, [{ name: 'digits', pattern: '\\d+' }]);
  app = await launchApp({ home, args: ['--open=match'] });
  page = await app.pageAt('match');
  // Playwright starts to intercept file dialogs a moment after the first listener is added, and a key could come first.
  page.on('filechooser', () => undefined);
});

const pattern = () => field(page, 'Pattern');
const summary = () => statusOf(page);
const marked = () => markedIn(page, 'Subject');
const showView = (name: string) => page.getByRole('tab', { name, exact: true }).click();

desktopTest('the first launch shows an example that works, with a colour for each group', async () => {
  await expect.poll(summary).toMatch(/^3 matches/);
  const inPattern = await pattern().locator('.in-group').first().getAttribute('class');
  const inSubject = await field(page, 'Subject').locator('.captured').first().getAttribute('class');
  expect(inSubject.split(' ')[1]).toBe(inPattern.split(' ')[1]);
});

desktopTest('brackets are paired, the explanation follows the cursor, and Enter adds nothing', async () => {
  await pattern().fill('x(a|b)');
  await expect.poll(() => pattern().locator('.paired').allInnerTexts()).toEqual(['(', ')']);
  await page.keyboard.press('Enter');
  await page.keyboard.type('\\d ');
  await page.keyboard.press('Backspace');
  await expect
    .poll(() => page.getByLabel('Explanation').locator('[aria-current=true]').innerText())
    .toContain('digit');
  expect(await pattern().innerText()).toBe('x(a|b)\\d');
});

desktopTest.for([
  ['\\', '\\b'],
  ['(?', '(?<='],
  ['(*', '(*SKIP)'],
  ['\\p{', '\\p{Lu}'],
])('after %s, %s is offered', async ([typed, offered]) => {
  await pattern().fill('');
  await page.keyboard.type(typed);
  await expect.poll(() => page.locator('.cm-completionLabel').allInnerTexts()).toContain(offered);
  await page.keyboard.press('Escape');
});

desktopTest.for([
  ['/img_\\d+/i', 'IMG_1', ['IMG_1']],
  ['*.jpg', 'a.jpg', ['a.jpg']],
  ['\\w+', 'crème', ['crème']],
])('the hint for %s has a fix to click', async ([slip, subject, matches]) => {
  await field(page, 'Subject').fill(subject);
  await pattern().fill(slip);
  await page.getByRole('note').getByRole('button').click();
  await expect.poll(marked).toEqual(matches);
  expect(await page.getByRole('note').count()).toBe(0);
});

desktopTest('undo survives a change of view, and opening a job', async () => {
  await pattern().fill('mine');
  await app.call('pcrematch', ['their text', 'their']);
  await showView('Jobs');
  await page.getByRole('row').filter({ hasText: 'their' }).getByRole('button', { name: 'Open' }).click();
  await expect.poll(marked).toEqual(['their']);
  await pattern().press('Control+z');
  await expect.poll(() => pattern().innerText()).toBe('mine');
});

desktopTest('an edited saved pattern says so until Ctrl+S has saved it', async () => {
  await choose(page, 'Patterns', 'digits');
  await pattern().press('End');
  await page.keyboard.type('x');
  await page.getByText('Edited').waitFor();
  await page.keyboard.press('Control+s');
  await button(page, 'Overwrite').click();
  await page.getByText('Edited').waitFor({ state: 'detached' });
  expect(await app.call('patterns.list')).toMatchObject([{ name: 'digits', pattern: '\\d+x' }]);
});

desktopTest("Open keeps a job's replacement, and lets go of the saved pattern that was open", async () => {
  await choose(page, 'Patterns', 'digits');
  await app.call('pcrereplace', ['a word', '(word)', '<$1>']);
  await showView('Jobs');
  await page.getByRole('row').filter({ hasText: '(word)' }).getByRole('button', { name: 'Open' }).click();
  await expect.poll(marked).toEqual(['word']);
  expect(await field(page, 'Replacement').innerText()).toBe('<$1>');
  await page.keyboard.press('Control+s');
  expect(await field(page, 'Name').inputValue()).toBe('');
  await page.keyboard.press('Escape');
  await showView('Match');
});

desktopTest('the arrow keys reach every item of Patterns', async () => {
  await button(page, 'Patterns').press('Enter');
  const items = await page.getByRole('menuitem').allInnerTexts();
  const focused = page.locator('[role=menuitem]:focus');
  const reached = [];
  while (reached.length < items.length) {
    reached.push(await focused.innerText());
    await page.keyboard.press('ArrowDown');
  }
  expect([items.length > 5, reached]).toEqual([true, items]);
  await page.keyboard.press('Escape');
});

desktopTest('a run of plain text is one row, and pointing at it marks it in the pattern', async () => {
  await pattern().fill('^beach\\.jpg$');
  await page.getByLabel('Explanation').getByText('the text “beach.jpg”').hover();
  await expect.poll(async () => (await markedIn(page, 'Pattern')).join('')).toBe('beach\\.jpg');
  await page.mouse.move(0, 0);
});

desktopTest('Ctrl+O opens a file, whose encoding shows and can be changed', async () => {
  await pattern().fill('^\\S+');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.keyboard.press('Control+o')]);
  await chooser.setFiles({
    name: 'a.txt',
    mimeType: 'text/plain',
    buffer: iconv.encode('café au lait', 'latin1'),
  });
  await expect.poll(marked).toEqual(['café']);
  const encoding = page.getByLabel('Encoding of the file');
  expect(await encoding.inputValue()).toBe('Windows-1252');
  await encoding.selectOption('Windows-1251');
  await expect.poll(marked).toEqual(['cafй']);
});

desktopTest('Ctrl+F finds in the subject, and the page zooms', async () => {
  await page.keyboard.press('Control+f');
  await page.keyboard.type('lait');
  await expect.poll(() => page.locator('.cm-searchMatch').allInnerTexts()).toEqual(['lait']);
  await page.keyboard.press('Escape');

  const zoom = () => page.evaluate(() => devicePixelRatio);
  await page.keyboard.press('Control+=');
  await expect.poll(zoom).toBeGreaterThan(1);
  await page.keyboard.press('Control+0');
  await expect.poll(zoom).toBe(1);
});

desktopTest('a search that waits for a worker says so', async () => {
  await app.call('settings.set', { workerLimit: 2 });
  const hung = [1, 2].map(() => app.call('pcrematch', HANG).catch(() => undefined));
  await app.runningJobs(2);
  await pattern().fill('au');
  await expect.poll(summary).toContain('Waiting for a free worker');
  for (const { id } of await app.runningJobs(2)) await app.call('jobs.kill', [id]);
  await Promise.all(hung);
  await expect.poll(marked).toEqual(['au']);
});

desktopTest('a crashed page comes back with what was typed', async () => {
  await field(page, 'Subject').fill('a secret subject');
  await pattern().fill('s\\w+t');
  await expect.poll(marked).toEqual(['secret', 'subject']);
  // Playwright does not follow a page through a crash, so the app reads it.
  const shown = () =>
    app.app.evaluate(({ BrowserWindow }) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      return webContents.isCrashed() || webContents.isLoading()
        ? ''
        : webContents.executeJavaScript('document.body.innerText');
    });
  await app.app.evaluate(
    ({ BrowserWindow }) =>
      new Promise((resolve) => {
        const { webContents } = BrowserWindow.getAllWindows()[0];
        webContents.once('did-finish-load', resolve);
        process.kill(webContents.getOSProcessId(), 'SIGKILL');
      }),
  );
  await expect.poll(shown).toMatch(/s\\w\+t[^]*a secret subject/);
});

desktopTest(
  "the pattern and the window's size survive a restart, and the subject stays off the disk",
  async () => {
    await app.app.evaluate(
      ({ BrowserWindow }) =>
        new Promise((resolve) =>
          BrowserWindow.getAllWindows()[0]
            .once('resize', () => resolve(true))
            .setContentSize(800, 600),
        ),
    );
    await app.quit();
    const stored = readdirSync(app.home, { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    expect(
      stored.filter(({ parentPath, name }) => readFileSync(join(parentPath, name)).includes('secret')),
    ).toEqual([]);

    app = await launchApp({ home: app.home, args: ['--open=match'] });
    page = await app.pageAt('match');
    await expect.poll(() => pattern().innerText()).toBe('s\\w+t');
    expect(await page.evaluate(() => [innerWidth, innerHeight])).toEqual([800, 600]);
  },
);
