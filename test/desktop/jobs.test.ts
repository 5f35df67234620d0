import { beforeAll, expect } from 'vitest';
import { button, clickAway, desktopTest, ELECTRON, field, jobRows, launchApp } from '../support/desktop.js';
import { folderOf, HANG, startCli } from '../support/processes.js';
import { homeWith, kindOf } from '../support/service.js';

let app: Awaited<ReturnType<typeof launchApp>>;
beforeAll(async () => {
  if (ELECTRON) app = await launchApp({ home: homeWith({ promptSeconds: 60 }), args: ['--background'] });
});

/** Opens Jobs with nothing in it. */
async function emptyJobs() {
  const page = await app.open('jobs');
  await page.mouse.move(0, 0);
  await page.evaluate(() => window.xypcre.invoke('jobs.clear'));
  await page.getByText('No calls yet').waitFor();
  return page;
}

const elapsedMs = async () => (await app.runningJobs())[0].elapsedMs;

async function closeJobs() {
  await app.closeWindow(await app.open('jobs'));
}

desktopTest("a script's hung job appears, Kill ends it, and the script hears killed", async () => {
  const page = await emptyJobs();
  const answer = kindOf((await app.openSocket()).call('pcrematch', HANG));
  await expect
    .poll(() => jobRows(page).allInnerTexts())
    .toEqual([expect.stringMatching(/^\d\d:\d\d:\d\d\s+socket\s+a\(\?=.*pcrematch.*running/s)]);
  await button(page, 'Kill').click();
  expect(await answer).toBe('killed');
  await expect.poll(() => jobRows(page).allInnerTexts()).toEqual([expect.stringContaining('killed')]);
});

desktopTest("the command's job names the file that it is searching", async () => {
  const page = await emptyJobs();
  const cwd = folderOf({ 'quick.log': 'b', 'slow.log': HANG.string });
  const command = startCli(['match', HANG.pattern, 'quick.log', 'slow.log'], { home: app.home, cwd });
  await expect.poll(() => jobRows(page).allInnerTexts()).toEqual([expect.stringContaining('slow.log')]);
  await button(page, 'Kill').click();
  expect((await command.done).stderr).toContain('killed');
});

desktopTest('a row stays under the pointer when the one above it ends', async () => {
  const page = await emptyJobs();
  const answers = [1, 2, 3].map(() => kindOf(app.call('pcrematch', HANG)));
  const [first] = await app.runningJobs(3);
  const badges = () => jobRows(page).locator('.badge').allInnerTexts();
  await expect.poll(badges).toEqual(Array(3).fill('running'));
  await jobRows(page).nth(1).hover();
  await app.call('jobs.kill', [first.id]);
  await expect
    .poll(async () => {
      await jobRows(page).nth(1).hover();
      return badges();
    })
    .toEqual(['killed', 'running', 'running']);

  await button(page, 'Kill all').click();
  expect(await Promise.all(answers)).toEqual(Array(3).fill('killed'));
  await expect.poll(() => jobRows(page).allInnerTexts()).toEqual([expect.stringContaining('killed ×3')]);
});

desktopTest('a second click on Clear ended kills nothing, and Why? needs no free worker', async () => {
  const page = await emptyJobs();
  await app.call('pcrematch', ['a', 'a']);
  const answers = [1, 2].map(() => kindOf(app.call('pcrematch', HANG)));
  await app.runningJobs(2);
  await app.call('settings.set', { workerLimit: 1 });
  await button(page, 'Kill all').waitFor();
  await button(page, 'Clear ended').dblclick({ delay: 150 });
  await button(page, 'Why?').first().click();
  await page.getByText('Too much rescanning').waitFor();
  expect(await app.call('jobs.killAll')).toBe(2);
  await Promise.all([...answers, app.call('settings.set', { workerLimit: null })]);
  await button(page, 'Close').click();
});

desktopTest('Why? on a row that has folded again is about its latest call', async () => {
  const page = await emptyJobs();
  for (const letter of ['a', 'b']) {
    await kindOf(app.call('pcrematch', [`${letter.repeat(40)}!`, '^(\\w+)*$']));
    await button(page, 'Why?').click();
    await expect.poll(() => page.locator('.evidence').innerText()).toContain(`${letter.repeat(9)}!`);
  }
  await button(page, 'Close').click();
});

desktopTest('markup stays text, and a small job opens in quick match', async () => {
  const page = await emptyJobs();
  const markup = '<img src=x onerror=alert(1)><b>bold</b>';
  await app.call('pcrereplace', [markup, `${markup}|<b>`, '<i>']);
  await expect.poll(() => jobRows(page).innerText()).toContain(markup);
  await button(page, 'Open').click();
  await expect.poll(() => field(page, 'Result').innerText()).toBe('<img src=x onerror=alert(1)><i>bold</b>');
  expect(await page.locator('img[src=x], b, i').count()).toBe(0);
});

desktopTest("a pcrecapture job opens with the script's result", async () => {
  const page = await emptyJobs();
  const call = { string: 'a=1 b=2', pattern: '(\\w)=(\\d)', index: 2, format: 'list' };
  expect(await app.call('pcrecapture', call)).toEqual(['1', '2']);
  await button(page, 'Open').click();
  await expect.poll(() => page.locator('[role=gridcell].code').allInnerTexts()).toEqual(['1', '2']);
});

desktopTest('successes never push out a failure, and their number is bounded', async () => {
  const page = await emptyJobs();
  const { call } = await app.openSocket();
  await kindOf(call('pcrematch', ['a', '(open']));
  await kindOf(call('pcrematch', { ...HANG, timeoutMs: 50 }));
  await Promise.all(Array.from({ length: 3000 }, (_, index) => call('pcrematch', ['a', `flood${index}`])));
  await expect
    .poll(() => jobRows(page).locator('.badge').allInnerTexts())
    .toEqual(['timed out', 'bad pattern', ...Array(100).fill('done')]);
});

desktopTest(
  'the prompt ignores stray keys, asks again a whole interval after the answer, and kills',
  async () => {
    await closeJobs();
    await app.call('settings.set', { promptSeconds: 3 });
    const answer = kindOf(app.call('pcrematch', HANG));
    const first = await app.pageAt('prompt');
    await expect.poll(() => button(first, 'Kill').isEnabled()).toBe(true);
    for (const key of ['Enter', 'Space', 'Escape', 'y', 'a']) await first.keyboard.press(key);
    expect(await app.call('pcrematch', ['a', 'a'])).toBe('1|a');
    expect((await app.trayState()).tooltip).toBe('xypcre: 1 job is stuck');

    await expect.poll(elapsedMs).toBeGreaterThan(5000);
    const answeredAt = await elapsedMs();
    await clickAway(first, 'Keep waiting');
    const second = await app.pageAt('prompt');
    expect(await elapsedMs()).toBeGreaterThan(answeredAt + 3000);
    await clickAway(second, 'Kill');
    expect(await answer).toBe('killed');
    await expect.poll(async () => (await app.trayState()).tooltip).toBe('xypcre: idle');
  },
);

desktopTest('a job that is let run is not asked about again', async () => {
  await app.call('settings.set', { promptSeconds: 0.3 });
  const answer = kindOf(app.call('pcrematch', HANG));
  await clickAway(await app.pageAt('prompt'), 'Let it run');
  await expect.poll(elapsedMs).toBeGreaterThan((await elapsedMs()) + 2000);
  expect(app.pagesAt('prompt')).toEqual([]);
  await app.call('jobs.killAll');
  expect(await answer).toBe('killed');
});

desktopTest('slow jobs share one prompt, which goes when the tray has killed them', async () => {
  const patterns = [HANG.pattern, `${HANG.pattern}a`];
  const answers = patterns.map((pattern) => kindOf(app.call('pcrematch', { ...HANG, pattern })));
  await (await app.pageAt('prompt')).getByText('2 patterns are still running').waitFor();
  expect(app.pagesAt('prompt')).toHaveLength(1);
  for (const pattern of patterns) await app.clickTray(`Kill node: ${pattern}`);
  expect(await Promise.all(answers)).toEqual(['killed', 'killed']);
  await expect.poll(() => app.pagesAt('prompt').length).toBe(0);
});

desktopTest(
  "the prompt's Why? leaves the draft alone, and nothing that was killed starts again",
  async () => {
    let page = await app.open('match');
    await field(page, 'Pattern').fill('my draft');
    const answer = kindOf(app.call('pcrematch', HANG));
    await clickAway(await app.pageAt('prompt'), 'Why?');
    const diagnosis = page.getByRole('region', { name: 'Diagnosis' });
    await diagnosis.getByText('Too much rescanning').waitFor();
    expect(await diagnosis.innerText()).toMatch(/a{60}…[^]*line 1/);
    await diagnosis.getByRole('button', { name: 'Kill' }).click();
    expect(await answer).toBe('killed');
    await app.call('settings.set', { promptSeconds: 60 });

    await app.closeWindow(page);
    page = await app.open('match');
    await expect.poll(() => page.getByRole('status').innerText()).toMatch(/^0 matches/);
    expect([await field(page, 'Pattern').innerText(), await app.call('jobs.list')]).toEqual(['my draft', []]);
  },
);

desktopTest('Why? on a list of subjects finds the slow one', async () => {
  const page = await emptyJobs();
  const string = [
    'a much longer line, but a harmless one '.repeat(3).replaceAll(',', ''),
    `${'a'.repeat(40)}!`,
  ];
  expect(await kindOf(app.call('pcrematch', { string, pattern: '^(\\w+\\s?)*$' }))).toBe('match_limit');
  await button(page, 'Why?').click();
  await expect.poll(() => page.getByRole('region', { name: 'Diagnosis' }).innerText()).toContain('item 2');
  expect(await page.locator('.diagnosis p code').first().innerText()).toBe('(\\w+\\s?)*');
});

const SLOW_SPACES = { string: `a${' '.repeat(900_000)}b  `, replace: '!' };

desktopTest('Why? finishes a running job with its cure, and the cured row has that to copy', async () => {
  await app.call('settings.set', { promptSeconds: 60 });
  await closeJobs();
  const page = await emptyJobs();
  const answer = app.call('pcrereplace', { ...SLOW_SPACES, pattern: '(\\s)+$' });
  await button(page, 'Why?').click();
  await button(page, 'Finish the job with it').click();
  expect((await answer).slice(-3)).toBe(' b!');
  await button(page, 'Close').click();
  await expect.poll(() => jobRows(page).locator('.badge').allInnerTexts()).toEqual(['cured']);
  await button(page, 'Why?').click();
  await button(page, 'Copy the cure').click();
  await expect.poll(app.clipboard).toContain('(?:\\G|(?<!\\s))(\\s)+');
  expect((await app.call('settings.get')).cure).toBe(false);
});

desktopTest('Why? also finishes a job for whose pattern it has no suggestion', async () => {
  await closeJobs();
  const page = await emptyJobs();
  const string = `${'password1'.repeat(100_000)}\nPassword1`;
  const answer = app.call('pcrematch', { string, pattern: '(?=.*[A-Z])(?=.*\\d).{8,}', format: 'list' });
  await button(page, 'Why?').click();
  await button(page, 'Try to finish the job').click();
  expect(await answer).toEqual(['Password1']);
  await button(page, 'Close').click();
  await button(page, 'Why?').click();
  await page.getByText('No simple cure was found').waitFor();
  await button(page, 'Close').click();
});

desktopTest('the prompt cures a job, and turns that on from now on', async () => {
  await closeJobs();
  await app.call('settings.set', { promptSeconds: 0.5 });
  for (const [control, name, pattern, isOnAfter] of [
    ['button', 'Cure', '( )+$', false],
    ['checkbox', 'Cure slow jobs from now on', '([ ])+$', true],
  ] as const) {
    const answer = app.call('pcrereplace', { ...SLOW_SPACES, pattern });
    await (await app.pageAt('prompt')).getByRole(control, { name, exact: true }).click();
    expect([(await answer).slice(-3), (await app.call('settings.get')).cure]).toEqual([' b!', isOnAfter]);
    await expect.poll(() => app.pagesAt('prompt')).toEqual([]);
  }
  await app.call('settings.set', { promptSeconds: 60, cure: false });
});

desktopTest('quick match warns of a risky pattern, and shows a slow text beside the own one', async () => {
  const page = await app.open('match');
  await field(page, 'Subject').fill('two words');
  await field(page, 'Pattern').fill('^(\\w+ ?)+$');
  await button(page, 'Show one').click();
  await button(page, 'Copy the text').click();
  await expect.poll(app.clipboard).toMatch(/^\w{30}/);
  await button(page, 'Use it').click();
  expect(await Promise.all(['Pattern', 'Subject'].map((name) => field(page, name).innerText()))).toEqual([
    '^(\\w++ ?)+$',
    'two words',
  ]);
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
