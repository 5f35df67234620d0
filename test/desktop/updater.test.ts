import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { button, desktopTest, launchApp } from '../support/desktop.js';
import { RELEASE, serveFeed } from '../support/feed.js';
import { HANG } from '../support/processes.js';
import { homeWith } from '../support/service.js';

/** Installing replaces the file that APPIMAGE names, so that is a throwaway. */
async function launchInstalled(settings: object) {
  const home = homeWith(settings);
  const APPIMAGE = join(home, 'xypcre.AppImage');
  writeFileSync(APPIMAGE, 'installed');
  const app = await launchApp({ home, env: { APPIMAGE }, args: ['--open=settings'] });
  return {
    ...app,
    APPIMAGE,
    page: await app.pageAt('settings'),
    installed: () => readFileSync(APPIMAGE, 'utf8'),
  };
}

desktopTest('an update is fetched at start, and installed only once no job is running', async () => {
  const app = await launchInstalled({ updateFeed: (await serveFeed()).url });
  await app.page.getByText('Version 99.0.0 is ready').waitFor();
  const answer = app.call('pcrematch', HANG).catch((error) => error.message);
  await app.runningJobs();
  await app.clickTray('Restart to update');
  await app.page.getByText('as soon as no job is running').waitFor();
  await sleep(1000);
  expect(app.installed()).toBe('installed');

  await app.call('jobs.killAll');
  expect(await answer).toBe('the job was killed');
  await expect.poll(() => existsSync(`${app.APPIMAGE}.ran`)).toBe(true);
  expect(app.installed() === String(RELEASE)).toBe(true);
  await app.exited;
});

desktopTest('each fault gives a clear message, and leaves the installed copy alone', async () => {
  const app = await launchInstalled({ checkForUpdates: false });
  await app.page.getByLabel('Theme').waitFor();
  expect(await button(app.page, 'Check now').count()).toBe(0);
  await app.call('settings.set', { updateFeed: (await serveFeed(undefined, '0.0.1')).url });
  await app.clickTray('Check for updates');
  await (await app.pageAt('notice')).getByText('is the latest version').waitFor();

  const outcomes = [
    [await serveFeed('checksum'), 'does not have the checksum that the feed gives'],
    [await serveFeed('cut'), 'the connection was cut off'],
    [await serveFeed('no manifest'), 'the feed has no release for this platform (404)'],
    [await serveFeed('no file'), 'status 404'],
    [await serveFeed('plain HTTP'), 'neither HTTPS nor loopback'],
    [await serveFeed(undefined, '0.0.1'), 'is the latest version'],
  ];
  for (const [feed, message] of outcomes) {
    await app.call('settings.set', { updateFeed: feed.url });
    await button(app.page, 'Check now').click();
    await expect.poll(() => app.page.locator('.setting').last().innerText()).toContain(message);
  }
  await app.quit();
  expect(app.installed()).toBe('installed');
});
