import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { _electron, type Locator, type Page } from 'playwright-core';
import { inject, onTestFinished, test } from 'vitest';
import { ROOT_FLAGS } from '../../cli/app/root-flags.js';
import { VIEWS } from '../../protocol/contract.js';
import { findService } from '../../protocol/discovery.js';
import { afterFile, scratchFolder } from './processes.js';
import { doorsOf, waitFor } from './service.js';

export const ELECTRON: string = inject('electron');
export const desktopTest = test.skipIf(!ELECTRON);

let display: Promise<string> | undefined;

/** Each test file has a display, and so a clipboard, of its own, and keeps out of the user's folders. */
export async function desktopEnvironment(home: string) {
  display ??= (async () => {
    const xvfb = spawn('Xvfb', [
      '-displayfd',
      '1',
      '-screen',
      '0',
      '1280x800x24',
      '-nolisten',
      'tcp',
      '-noreset',
    ]);
    afterFile(() => xvfb.kill());
    return `:${String(await once(xvfb.stdout, 'data')).trim()}`;
  })();
  const folders = { XYPCRE_HOME: home, XDG_CONFIG_HOME: home, XDG_CACHE_HOME: home };
  return { ...process.env, ...folders, DISPLAY: await display, WAYLAND_DISPLAY: '' };
}

const hasWindowManager = ['openbox', 'xdotool'].every((program) => !spawnSync(program, ['--version']).error);
if (ELECTRON && !hasWindowManager) console.warn('Some desktop tests need openbox and xdotool.');
/** For tests of the focus and of global shortcuts, which call `startWindowManager`. */
export const windowManagerTest = test.skipIf(!ELECTRON || !(hasWindowManager || process.env.CI));

/** Returns a function that presses real keys, such as `ctrl+alt+r`, in whichever window has the focus. */
export async function startWindowManager() {
  const env = await desktopEnvironment(scratchFolder());
  const openbox = spawn('openbox', ['--sm-disable'], { env, stdio: 'ignore' });
  onTestFinished(async () => void (openbox.kill() && (await once(openbox, 'exit'))));
  await waitFor(() => spawnSync('xdotool', ['get_num_desktops'], { env }).status === 0);
  return (...keys: string[]) => void execFileSync('xdotool', ['key', ...keys], { env });
}

export async function launchApp({
  home = scratchFolder(),
  args = [] as string[],
  env = {},
  preload = [] as string[],
} = {}) {
  const app = await _electron.launch({
    executablePath: ELECTRON,
    args: [
      ...ROOT_FLAGS,
      ...['./test/support/tray-spy.cjs', ...preload].flatMap((path) => ['-r', path]),
      '.',
      ...args,
    ],
    env: { ...(await desktopEnvironment(home)), ...env },
    colorScheme: null,
  });
  const child = app.process();
  const exited = once(child, 'exit');
  afterFile(() => child.kill('SIGKILL') && exited);
  await waitFor(() => findService(home)?.pid === child.pid);

  const pagesAt = (...names: string[]) =>
    app.windows().filter((page) => names.includes(page.url().split('#')[1]));
  const pageAt = (...names: string[]) => waitFor(() => pagesAt(...names)[0]);
  const doors = doorsOf(home);
  const trayState = () => app.evaluate(() => globalThis.traySpy.state());
  return {
    ...doors,
    app,
    exited,
    pagesAt,
    pageAt,
    trayState,
    async open(view: string) {
      await doors.call('window.open', [view]);
      return pageAt(...VIEWS);
    },
    async closeWindow(page: Page) {
      await Promise.all([page.waitForEvent('close'), page.evaluate(() => close()).catch(() => undefined)]);
    },
    async clickTray(label: string) {
      await waitFor(async () => (await trayState()).labels.includes(label));
      await app.evaluate((_, label) => globalThis.traySpy.click(label), label);
    },
    clipboard: () => app.evaluate(({ clipboard }) => clipboard.readText()),
    setClipboard: (text: string) => app.evaluate(({ clipboard }, text) => clipboard.writeText(text), text),
    async quit() {
      await doors.call('service.stop');
      await app.close();
    },
  };
}

export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
export const field = (page: Page, name: string) => page.getByRole('textbox', { name, exact: true });

/** A click that closes its own window, which Playwright may report as a failure. */
export async function clickAway(page: Page, name: string) {
  await Promise.all([
    page.waitForEvent('close'),
    button(page, name)
      .click()
      .catch(() => undefined),
  ]);
}

export async function choose(page: Page, menu: string, item: string) {
  await button(page, menu).click();
  await page.getByRole('menuitem', { name: item, exact: true }).click();
}

/** Presses Tab until the target has the focus, as a user without a mouse would. */
export async function tabTo(target: Locator, key = 'Tab') {
  await target.waitFor();
  for (let presses = 0; presses < 60; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await target.page().keyboard.press(key);
  }
  throw new Error(`${key} does not reach ${target}`);
}

export const statusOf = (page: Page) => page.getByRole('status').innerText();
export const markedIn = (page: Page, name: string) => field(page, name).locator('.marked').allInnerTexts();
export const jobRows = (page: Page) => page.getByRole('table', { name: 'Jobs' }).locator('tbody tr');
