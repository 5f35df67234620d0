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
import { FILE_FORMS } from '../support/file-forms.js';
import { HANG } from '../support/processes.js';

let app: Awaited<ReturnType<typeof launchApp>>;
let page: Page;
beforeAll(async () => {
  if (!ELECTRON) return;
  app = await launchApp({ args: ['--open=match'] });
  page = await app.pageAt('match');
});

async function ask(action: string, pattern: string, subject: string) {
  await page.getByRole('tab', { name: action, exact: true }).click();
  await app.setClipboard(subject);
  await field(page, 'Subject').press('Control+a');
  await page.keyboard.press(subject === '' ? 'Delete' : 'Control+v');
  await field(page, 'Pattern').fill(pattern);
}

const cells = () => page.getByRole('gridcell').allInnerTexts();
const marked = (name: string) => markedIn(page, name);
const problem = () => page.getByRole('alert').innerText();
const summary = () => statusOf(page);

const drop = (name: string, bytes: Buffer) =>
  field(page, 'Subject').evaluate(
    (target, { name, bytes }) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      target.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    },
    { name, bytes: [...bytes] },
  );

desktopTest('match: highlights and groups are right after emoji and CRLF', async () => {
  await ask('Match', '(?<key>[a-z])=(\\d)?', '😀\r\n😀 a=1\r\nb=');
  await expect.poll(cells).toEqual(['2:3', 'a=1', 'a', '1', '3:1', 'b=', 'b', 'unset']);
  expect(await page.getByRole('columnheader').allInnerTexts()).toEqual([
    'Line:col',
    'Match',
    'key',
    'Group 2',
  ]);
  expect(await marked('Subject')).toEqual(['a=1', 'b=']);
  expect(await summary()).toMatch(/^2 matches · [\d.]+ m?s$/);
});

desktopTest('replace and split show their results, and copy them', async () => {
  await ask('Replace', '(\\w+) (\\w+)', 'one two\r\n');
  await field(page, 'Replacement').fill('\\U$2\\E $1');
  await button(page, 'Options').click();
  await page.getByLabel('Replacement mode').selectOption('extended');
  await page.keyboard.press('Escape');
  await expect.poll(() => field(page, 'Result').innerText()).toContain('TWO one');
  await choose(page, 'Copy', 'Replaced text');
  await expect.poll(app.clipboard).toBe('TWO one\r\n');

  await ask('Split', ',', 'a,,b|c');
  await expect.poll(cells).toEqual(['1', 'a', '2', 'empty', '3', 'b|c']);
  await choose(page, 'Copy', 'Pieces, one a line');
  await expect.poll(app.clipboard).toBe('a\n\nb|c');
  await button(page, 'In a script').click();
  await page.getByRole('tab', { name: 'Shell', exact: true }).click();
  await page.getByLabel('Result as').selectOption('counted');
  await page.locator('.snippet').getByRole('button', { name: 'Copy' }).click();
  await expect.poll(app.clipboard).toBe("xypcre split , --format 2 --string 'a,,b|c'");
  await page.keyboard.press('Escape');
});

desktopTest('a toggle writes its flag, and an error shows in place', async () => {
  await ask('Match', 'a', 'aA');
  await button(page, 'Ignore case').click();
  await expect.poll(() => marked('Subject')).toEqual(['a', 'A']);
  expect(await field(page, 'Pattern').innerText()).toBe('(?i)a');

  await field(page, 'Pattern').fill('😀a)b');
  await expect.poll(problem).toBe('unmatched closing parenthesis at offset 3');
  expect(await marked('Pattern')).toEqual([')']);
});

desktopTest('the prompt does not cover a slow search, nor does its verdict outlive an edit', async () => {
  await ask('Match', 'x', 'a');
  await page.getByText('No match.').waitFor();
  await app.call('settings.set', { promptSeconds: 1 });
  await ask('Match', HANG.pattern, HANG.string);
  await expect.poll(async () => (await app.call('jobs.list'))[0]?.elapsedMs).toBeGreaterThan(2500);
  expect([app.pagesAt('prompt'), await page.getByText('No match.').count()]).toEqual([[], 0]);
  await page.keyboard.press('Escape');
  await expect.poll(() => app.call('jobs.list')).toEqual([]);
});

desktopTest('a newer keystroke kills the older job, and so does Esc', async () => {
  await ask('Match', HANG.pattern, HANG.string);
  const [older] = await app.runningJobs();
  await page.keyboard.type('a?');
  await expect.poll(() => app.call('jobs.list')).toMatchObject([{ pattern: `${older.pattern}a?` }]);
  await page.keyboard.press('Escape');
  await expect.poll(() => app.call('jobs.list')).toEqual([]);
  expect(await problem()).toContain('stopped');
});

desktopTest(
  'a search that was stopped does not start again with the window, until it is asked to',
  async () => {
    await button(page, 'Search again').click();
    await app.runningJobs();
    await button(page, 'Stop').click();
    await app.closeWindow(page);
    page = await app.open('match');
    await button(page, 'Search again').waitFor();
    expect([await field(page, 'Pattern').innerText(), await app.call('jobs.list')]).toEqual([
      `${HANG.pattern}a?`,
      [],
    ]);
  },
);

desktopTest('Why? on a draft offers a cure to use', async () => {
  await ask('Match', '^(\\w+\\s?)*$', `${'a'.repeat(40)}!`);
  await page.getByText('This pattern is too slow on this subject').waitFor();
  await button(page, 'Why?').click();
  await button(page, 'Use it').click();
  await page.getByText('No match.').waitFor();
  expect(await field(page, 'Pattern').innerText()).not.toBe('^(\\w+\\s?)*$');
});

desktopTest(
  'of 5 MB and 100,000 matches only what is in view is drawn, and keys reach the last',
  async () => {
    await ask(
      'Match',
      '#\\d+',
      Array.from({ length: 100_000 }, (_, index) => `${'é'.repeat(44)} #${index}`).join('\r\n'),
    );
    await expect.poll(summary).toContain('100,000 matches');
    await page.getByRole('grid').press('End');
    await expect.poll(() => marked('Subject')).toContain('#99999');
    await expect.poll(cells).toContain('#99999');
    expect(await page.locator('*').count()).toBeLessThan(2000);
    await field(page, 'Subject').press('Control+a');
    await page.keyboard.type('#1');
    await expect.poll(() => field(page, 'Subject').innerText()).toBe('#1');
  },
);

desktopTest('dropped files give the same matches in every form, and a binary one a message', async () => {
  await ask('Match', '(?m)^\\S+$', '');
  for (const [index, [form, encode]] of Object.entries(FILE_FORMS).entries()) {
    await drop('a.txt', encode(`café\r\n${index}€`));
    await expect.poll(() => marked('Subject')).toEqual(['café', `${index}€`]);
    expect(await problem()).toBe(
      form === 'Windows-1252' ? 'a.txt is not valid UTF-8, and was read as Windows-1252' : '',
    );
  }
  await drop('a.bin', Buffer.from([0, 0, 1, 2]));
  await expect.poll(problem).toContain('a.bin is a binary file');
});

desktopTest('a pattern is saved, called by name, renamed and deleted', async () => {
  const answerDialog = async (opener: string, name?: string) => {
    await button(page, 'Patterns').click();
    await page.getByRole('menuitem', { name: `${opener}…` }).click();
    if (name) await field(page, 'Name').fill(name);
    await button(page, opener).click();
    await page.getByRole('dialog').waitFor({ state: 'detached' });
  };
  await ask('Replace', '\\d', '');
  await field(page, 'Replacement').fill('#');
  await answerDialog('Save', 'hide');
  expect(await app.call('pcrereplace', { string: 'a1', saved: 'hide' })).toBe('a#');

  await app.closeWindow(page);
  page = await app.open('match');
  await button(page, 'In a script').click();
  expect(await page.locator('pre').innerText()).toContain('--saved hide');
  await page.keyboard.press('Escape');
  await answerDialog('Rename', 'mask');
  expect(await app.call('patterns.list')).toMatchObject([{ name: 'mask' }]);
  await answerDialog('Delete');
  expect(await app.call('patterns.list')).toEqual([]);
});

desktopTest('what was typed is there again after the window was closed', async () => {
  await ask('Match', 'kept', 'it is kept');
  await expect.poll(() => marked('Subject')).toEqual(['kept']);
  await app.closeWindow(page);
  page = await app.open('match');
  await expect.poll(() => marked('Subject')).toEqual(['kept']);
});
