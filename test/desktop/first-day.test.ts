import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import {
  button,
  choose,
  clickAway,
  desktopTest,
  field,
  jobRows,
  launchApp,
  startWindowManager,
  statusOf,
  windowManagerTest,
} from '../support/desktop.js';
import { python } from '../support/hosts.js';
import { HANG, scratchFolder } from '../support/processes.js';
import { kindOf } from '../support/service.js';

/** What the app is for, each from a first launch. */

async function firstLaunch() {
  const app = await launchApp();
  const page = await app.pageAt('match');
  await expect.poll(() => statusOf(page)).toMatch(/^3 matches/);
  return { app, page };
}

const isFocused = ({ app }) => app.evaluate(({ BrowserWindow }) => BrowserWindow.getFocusedWindow() !== null);

const BUSY_SCRIPT = `import xypcre
pcre = xypcre.connect()
for call in range(10_000):
    text = "a" + " " * (900_000 if call == 3 else 1) + "b  "
    try:
        pcre.pcrereplace(text, r"(\\s)+$", "!")
    except xypcre.XypcreError as error:
        print(call, error.kind)
`;

desktopTest('of 10,000 calls the one that hangs is killed, found afterwards, and cured', async () => {
  const { app, page } = await firstLaunch();
  await field(page, 'Pattern').fill('my (draft)');
  await field(page, 'Subject').fill('this is my draft');
  await page.keyboard.press('Control+1');

  const script = python.start(BUSY_SCRIPT, { home: app.home }, 'nightly.py');
  const running = jobRows(page).filter({ hasText: 'running' });
  await expect.poll(() => running.allInnerTexts()).toEqual([expect.stringContaining('nightly.py')]);
  await running.getByRole('button', { name: 'Kill' }).click();
  expect((await script.done).stdout).toBe('3 killed\n');
  await expect
    .poll(() => jobRows(page).allInnerTexts())
    .toEqual([expect.stringMatching(/nightly\.py.*killed/s), expect.stringMatching(/done ×9,999/)]);

  await button(page, 'Why?').click();
  await button(page, 'Copy the cure').click();
  await expect.poll(app.clipboard).toBe('(?:\\G|(?<!\\s))(\\s)+$');
  const spaces = ' '.repeat(900_000);
  expect(
    (await app.call('pcrereplace', [`a${spaces}b  `, await app.clipboard(), '!'])) === `a${spaces}b!`,
  ).toBe(true);

  await page.keyboard.press('Control+2');
  expect(await Promise.all(['Pattern', 'Subject'].map((name) => field(page, name).innerText()))).toEqual([
    'my (draft)',
    'this is my draft',
  ]);
  await app.quit();
});

windowManagerTest(
  "a starter from the tray, and a saved pattern's shortcut, run on the clipboard",
  async () => {
    const press = await startWindowManager();
    const { app, page } = await firstLaunch();
    const copied = '  one 1  \n two 22';
    await app.setClipboard(copied);
    await app.clickTray('Trim each line');
    await expect.poll(app.clipboard).toBe('one 1\ntwo 22');
    await clickAway(await app.pageAt('notice'), 'Undo');
    await expect.poll(app.clipboard).toBe(copied);

    await app.call('patterns.save', { name: 'mark', pattern: '^', replace: '>' });
    for (const marks of ['>', '>>']) {
      await app.clickTray('mark');
      await expect.poll(app.clipboard).toBe(marks + copied);
    }
    await app.clickTray('Undo “mark”');
    await expect.poll(app.clipboard).toBe(copied);

    await field(page, 'Pattern').fill('\\d+');
    await page.keyboard.press('Control+s');
    await field(page, 'Name').fill('numbers');
    const recorder = field(page, 'Shortcut that runs it on the clipboard');
    await app.call('settings.set', { shortcut: 'Ctrl+Alt+R' });
    await recorder.click();
    await expect.poll(() => isFocused(app)).toBe(true);
    press('ctrl+alt+r');
    await expect.poll(() => recorder.inputValue()).toBe('Ctrl+Alt+R');
    await recorder.press('Control+Alt+N');
    await button(page, 'Save').click();
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    await app.closeWindow(page);
    press('ctrl+alt+n');
    await expect.poll(app.clipboard).toBe('1\n22');
    await app.clickTray('Undo “numbers”');
    await expect.poll(app.clipboard).toBe(copied);
    await app.quit();

    const again = await launchApp({ home: app.home });
    await again.setClipboard('a 333');
    await expect.poll(async () => (await again.trayState()).labels).toContain('numbers (Ctrl+Alt+N)');
    press('ctrl+alt+n');
    await expect.poll(again.clipboard).toBe('333');
    await again.quit();
  },
);

desktopTest('the lines for Python run as they are, and the script shows by its name', async () => {
  const { app, page } = await firstLaunch();
  await page.keyboard.press('Control+1');
  await page.getByRole('tab', { name: 'Python' }).click();
  await button(page, 'Copy').click();
  await expect.poll(app.clipboard).toContain('import xypcre');

  // The folder that it runs in does not have the module.
  const script = join(scratchFolder(), 'first.py');
  writeFileSync(script, await app.clipboard());
  expect((await python.run(script, { home: app.home })).stdout).toBe("['12', '3']\n");
  await expect.poll(() => jobRows(page).allInnerTexts()).toEqual([expect.stringContaining('first.py')]);
  await app.quit();
});

desktopTest('the five groups of a log file are in sight, and are copied as a table', async () => {
  const { app, page } = await firstLaunch();
  const log = join(scratchFolder(), 'server.log');
  writeFileSync(
    log,
    '2026-03-01 10:00:01 WARN [ann] a\ttab;\n' +
      '2026-03-01 10:00:02 INFO [bob] two\n"lines";\n' +
      '2026-03-01 10:00:03 FAIL [-12] =SUM(A1:A9);\n',
  );
  await page.locator('input[type=file]').setInputFiles(log);
  await page.getByRole('heading', { name: 'server.log' }).waitFor();
  await field(page, 'Pattern').fill(
    '(?<day>\\S+) (?<time>\\S+) (?<level>\\w+) \\[(?<user>.*?)\\] (?<text>[^;]*)',
  );
  await expect.poll(() => page.getByRole('columnheader').allInnerTexts()).toContain('text');
  expect(await page.getByRole('grid').evaluate((grid) => grid.scrollWidth - grid.clientWidth)).toBe(0);

  await choose(page, 'Copy', 'Groups, as a table');
  await expect
    .poll(app.clipboard)
    .toBe(
      'day\ttime\tlevel\tuser\ttext\n' +
        '2026-03-01\t10:00:01\tWARN\tann\t"a\ttab"\n' +
        '2026-03-01\t10:00:02\tINFO\tbob\t"two\n""lines"""\n' +
        "2026-03-01\t10:00:03\tFAIL\t-12\t'=SUM(A1:A9)\n",
    );
  await app.closeWindow(page);
  const reopened = await app.open('match');
  await reopened.getByRole('heading', { name: 'server.log' }).waitFor();
  await button(reopened, 'In a script').click();
  expect(await reopened.locator('pre').innerText()).toContain(log);
  await app.quit();
});

windowManagerTest('the shortcut shows quick match with the old pattern selected, and hides it', async () => {
  const press = await startWindowManager();
  const { app, page: first } = await firstLaunch();
  await app.call('settings.set', { shortcut: 'Ctrl+Alt+R' });
  await expect.poll(() => isFocused(app)).toBe(true);
  await Promise.all([first.waitForEvent('close'), press('ctrl+alt+r')]);

  press('ctrl+alt+r');
  const page = await app.pageAt('match');
  await expect.poll(() => statusOf(page)).toMatch(/^3 matches/);
  await expect.poll(() => isFocused(app)).toBe(true);
  press('j', 'p', 'g');
  await expect.poll(() => field(page, 'Pattern').innerText()).toBe('jpg');
  await app.quit();
});

windowManagerTest('no prompt covers Jobs while that is in front, and one comes when it is not', async () => {
  await startWindowManager();
  const { app, page } = await firstLaunch();
  await app.call('settings.set', { promptSeconds: 0.5 });
  await page.keyboard.press('Control+1');
  await expect.poll(() => isFocused(app)).toBe(true);
  const answer = kindOf(app.call('pcrematch', HANG));
  await expect.poll(async () => (await app.runningJobs())[0].elapsedMs).toBeGreaterThan(2500);
  expect([app.pagesAt('prompt'), await jobRows(page).locator('.badge').innerText()]).toEqual([[], 'stuck']);

  await page.keyboard.press('Control+4');
  const prompt = await app.pageAt('prompt');
  await Promise.all([prompt.waitForEvent('close'), app.open('jobs')]);
  await button(page, 'Kill').click();
  expect(await answer).toBe('killed');
  await app.quit();
});
