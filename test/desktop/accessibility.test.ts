import { join } from 'node:path';
import axe from 'axe-core';
import type { Page } from 'playwright-core';
import { expect } from 'vitest';
import { button, choose, desktopTest, field, launchApp } from '../support/desktop.js';
import { folderOf, HANG } from '../support/processes.js';
import { homeWith } from '../support/service.js';

async function expectNoFindings(page: Page, what: string) {
  await page.evaluate(axe.source);
  const findings = await page.evaluate(async () => {
    await Promise.allSettled(
      document
        .getAnimations()
        .filter((one) => one instanceof CSSTransition)
        .map(({ finished }) => finished),
    );
    const { violations } = await globalThis.axe.run();
    return violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html, any }) => `${id}: ${html.slice(0, 120)} ${any[0]?.message ?? ''}`),
    );
  });
  expect.soft(findings, what).toEqual([]);
}

desktopTest.for(['light', 'dark'])(
  'axe-core finds nothing in any view of the %s theme, and the console is clean',
  async (theme) => {
    const home = homeWith({ theme, promptSeconds: 1 }, [{ name: 'tidy', pattern: 'a', replace: 'b' }]);
    const app = await launchApp({ home, args: ['--open=connect'] });
    const page = await app.pageAt('connect');
    const logged = [];
    page
      .on('console', (message) => logged.push(message.text()))
      .on('pageerror', (error) => logged.push(error));
    await page.getByText('Paste these lines').waitFor();
    await expectNoFindings(page, 'connecting');
    await app.open('jobs');
    await page.getByText('No calls yet').waitFor();
    await expectNoFindings(page, 'no jobs');

    await app.call('pcrematch', ['a', 'a']);
    await app.call('pcrematch', [`${'a'.repeat(40)}!`, '^(\\w+\\s?)*$']).catch(() => undefined);
    await app.open('settings');
    const hung = app.call('pcrematch', HANG).catch(() => undefined);
    const prompt = await app.pageAt('prompt');
    await expect.poll(() => button(prompt, 'Kill').isEnabled()).toBe(true);
    await expectNoFindings(prompt, 'the prompt');
    await app.open('jobs');
    await page.getByText('stuck').waitFor();
    await expectNoFindings(page, 'jobs');
    await app.call('jobs.killAll');
    await hung;

    await app.open('match');
    await page.getByRole('gridcell').first().click();
    await expectNoFindings(page, 'matches');
    for (const opener of ['Options', 'In a script', 'Copy', 'Patterns']) {
      await button(page, opener).click();
      await expectNoFindings(page, opener);
      await page.keyboard.press('Escape');
    }
    await choose(page, 'Patterns', 'Date first');
    await field(page, 'Replacement').fill('$&');
    await page.locator('.reference summary').click();
    await page.getByRole('note').waitFor();
    await expectNoFindings(page, 'a replacement with a hint');
    await field(page, 'Pattern').fill('(a[b]\\d+');
    await page.getByText('No results.').waitFor();
    await expectNoFindings(page, 'an error');
    await page.keyboard.press('Control+s');
    await page.getByRole('dialog').waitFor();
    await expectNoFindings(page, 'a dialog');
    await page.keyboard.press('Escape');

    await app.open('jobs');
    await page.getByRole('row').filter({ hasText: 'gave up' }).getByRole('button').click();
    await button(page, 'Copy the cure').waitFor();
    await expectNoFindings(page, 'a diagnosis');

    await app.open('rename');
    await page.getByText('Drop files or folders here').waitFor();
    await expectNoFindings(page, 'nothing to rename');
    const files = { a1: '', a2: '', b2: '' };
    const folder = folderOf(files);
    await app.call('window.open', {
      view: 'rename',
      paths: Object.keys(files).map((name) => join(folder, name)),
    });
    await field(page, 'Pattern').fill('a');
    await field(page, 'Replacement').fill('b');
    await button(page, '1 problem').waitFor();
    await expectNoFindings(page, 'a rename');
    await button(page, 'Number by date').click();
    await button(page, 'Apply').click();
    await button(page, 'Start a new list').waitFor();
    await expectNoFindings(page, 'a finished rename');

    await app.open('settings');
    await page.getByRole('main', { name: 'Settings' }).waitFor();
    await expectNoFindings(page, 'settings');

    await app.setClipboard('a');
    await app.clickTray('tidy');
    const notice = await app.pageAt('notice');
    await button(notice, 'Undo').waitFor();
    await expectNoFindings(notice, 'a notice');
    expect(logged).toEqual([]);
    await app.quit();
  },
);
