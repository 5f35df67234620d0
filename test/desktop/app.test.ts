import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT_FLAGS } from '../../cli/app/root-flags.js';
import { findService } from '../../protocol/discovery.js';
import {
  button,
  clickAway,
  desktopEnvironment,
  desktopTest,
  ELECTRON,
  field,
  launchApp,
  markedIn,
} from '../support/desktop.js';
import { isRunning, scratchFolder, shell, start, xypcre } from '../support/processes.js';
import { doorsOf, homeWith, startService, waitFor } from '../support/service.js';

desktopTest('the first launch shows a call that works; later ones show no window until asked', async () => {
  const first = await launchApp();
  const page = await first.pageAt('match');
  await field(page, 'Pattern').press('Control+1');
  await page.getByRole('tab', { name: 'curl' }).click();
  await button(page, 'Copy').click();
  await expect.poll(first.clipboard).toContain('curl');
  expect(JSON.parse((await shell(await first.clipboard())).stdout).result).toEqual(['12', '3']);
  await page.close();
  expect(await first.call('pcrematch', ['a', 'a'])).toBe('1|a');
  const { workers } = await first.call('status');
  await first.quit();
  expect([existsSync(join(first.home, 'service.json')), workers.some(isRunning)]).toEqual([false, false]);

  const { home, app, pageAt, trayState, clickTray, quit } = await launchApp({ home: first.home });
  await waitFor(async () => (await trayState()).tooltip);
  expect(await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows().length)).toBe(0);
  await start(ELECTRON, [...ROOT_FLAGS, '.'], { home, env: await desktopEnvironment(home) }).done;
  const shown = await pageAt('jobs');
  expect((await xypcre(['open', 'settings'], { home })).status).toBe(0);
  await field(shown, 'Port').waitFor();
  await clickTray('Rename');
  await button(shown, 'Add files…').waitFor();
  await clickTray('Connect a script');
  await button(shown, home).waitFor();
  expect((await trayState()).labels).not.toContain('Check for updates');
  await quit();
});

desktopTest('a saved pattern runs on the clipboard from the tray, and can be undone', async () => {
  const patterns = [
    { name: 'R&D', pattern: '(\\w+) (\\w+)', replace: '$2 $1' },
    { name: 'numbers', pattern: '\\d+' },
  ];
  const app = await launchApp({ home: homeWith({}, patterns), args: ['--background'] });
  await app.setClipboard('one two');
  await app.clickTray('R&&D');
  await expect.poll(app.clipboard).toBe('two one');
  await clickAway(await app.pageAt('notice'), 'Undo');
  await expect.poll(app.clipboard).toBe('one two');

  await app.clickTray('numbers');
  await (await app.pageAt('notice')).getByText('No match.').waitFor();
  expect(await app.clipboard()).toBe('one two');

  await app.setClipboard('a1 b22');
  await app.clickTray('numbers');
  await expect.poll(app.clipboard).toBe('1\n22');
  await app.clickTray('Undo “numbers”');
  await expect.poll(app.clipboard).toBe('a1 b22');

  await app.setClipboard(`${'a long line '.repeat(22)}ends here`);
  await app.clickTray('R&&D');
  const text = (await app.pageAt('notice')).getByText('here ends');
  await expect
    .poll(() => text.evaluate((p) => [p.clientHeight > 60, p.scrollHeight - p.clientHeight]))
    .toEqual([true, 0]);

  await app.setClipboard(Array.from({ length: 300 }, (_, index) => `line ${index}`).join('\n'));
  await app.clickTray('numbers');
  await expect
    .poll(() => text.page().getByRole('main').innerText())
    .toMatch(/numbers: 300 lines are on the clipboard\s+0\n1\n2\n3\n4\n…\s/);

  await app.setClipboard('Scan 2025-01-02');
  await app.clickTray('Match the clipboard…');
  const page = await app.pageAt('match');
  await expect.poll(() => markedIn(page, 'Subject')).toEqual(['2025-01-02']);
  await app.quit();
});

desktopTest("a saved pattern's shortcut is refused if it is in use, and follows the pattern", async () => {
  const app = await launchApp({ home: homeWith({ shortcut: 'Ctrl+Alt+R' }), args: ['--background'] });
  const save = (name: string, shortcut: string) =>
    app.call('patterns.save', { name, pattern: 'a', shortcut });
  const isRegistered = () =>
    app.app.evaluate(({ globalShortcut }) => globalShortcut.isRegistered('Ctrl+Alt+1'));
  await waitFor(async () => (await app.trayState()).tooltip);
  await save('one', 'Ctrl+Alt+1');
  await save('one', 'Ctrl+Alt+1');
  await expect(save('two', 'Alt+Ctrl+1')).rejects.toThrow('is in use for something else in xypcre');
  await expect(save('two', 'Ctrl+Alt+R')).rejects.toThrow('is in use for something else in xypcre');
  await expect(save('two', 'Ctrl+C')).rejects.toThrow('which every other program needs');
  await expect(save('two', 'Ctrl+Nothing')).rejects.toThrow('is not a key combination');

  await app.call('patterns.rename', { name: 'one', to: 'first' });
  expect([await app.call('patterns.list'), await isRegistered()]).toEqual([
    [{ name: 'first', pattern: 'a', shortcut: 'Ctrl+Alt+1' }],
    true,
  ]);
  await app.call('patterns.delete', { name: 'first' });
  expect(await isRegistered()).toBe(false);
  await app.quit();
});

desktopTest('settings take effect at once, and survive a restart', async () => {
  const first = await launchApp({ args: ['--open=settings'] });
  const page = await first.pageAt('settings');
  const type = async (label: string, value: string) => {
    await field(page, label).fill(value);
    await field(page, label).press('Enter');
  };
  await type('Worker limit', 'many');
  await page.getByText('Worker limit must be a whole number from 1 to 64').waitFor();
  await type('Worker limit', '3');
  await page.getByLabel('Engine').selectOption('wasm');
  await page.getByLabel('Theme').selectOption('dark');
  await page.getByLabel('Start at login').click();
  await field(page, 'Shortcut for quick match').press('Control+C');
  await page.getByText('Shortcut for quick match cannot be Ctrl+C').waitFor();
  await field(page, 'Shortcut for quick match').press('Control+Alt+R');

  const expected = {
    workerLimit: 3,
    engine: 'wasm',
    theme: 'dark',
    startAtLogin: true,
    shortcut: 'Ctrl+Alt+R',
  };
  const expectInEffect = async ({ call, app, home }) => {
    await expect.poll(() => call('settings.get')).toMatchObject(expected);
    expect((await call('status')).engine.kind).toBe('wasm');
    const desktop = ({ nativeTheme, globalShortcut }) => [
      nativeTheme.themeSource,
      globalShortcut.isRegistered('Ctrl+Alt+R'),
    ];
    await expect.poll(() => app.evaluate(desktop)).toEqual(['dark', true]);
    expect(readFileSync(join(home, 'autostart', 'xypcre.desktop'), 'utf8')).toMatch(
      /^Exec=.*"--background"$/m,
    );
  };
  await expectInEffect(first);

  const closed = once((await first.openSocket()).socket, 'close');
  await button(page, 'Renew…').click();
  await button(page, 'Renew').click();
  await closed;
  await button(page, 'Copy token').click();
  await expect.poll(first.clipboard).toBe(first.address().token);
  await first.quit();

  const second = await launchApp({ home: first.home });
  await expectInEffect(second);
  expect(await field(await second.open('settings'), 'Worker limit').inputValue()).toBe('3');
  await second.quit();
});

desktopTest('pages are confined', async () => {
  const app = await launchApp();
  const page = await app.pageAt('match');
  await field(page, 'Pattern').waitFor();
  const url = page.url();
  expect(
    await page.evaluate(async (own) => {
      document.head.append(
        Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }),
      );
      const refusal = async (channel, request) =>
        (await window.xypcre.invoke(channel, request)).error?.data.kind;
      return {
        node: typeof require,
        inlineScript: window.ran,
        popup: window.open(own),
        network: await fetch(own, { mode: 'no-cors' }).catch(() => 'blocked'),
        permission: await Notification.requestPermission(),
        refusals: [
          await refusal('constructor'),
          await refusal('prompt.jobs'),
          await refusal('clipboard.write', 7),
          await refusal('rename.dropped', ['/etc']),
          await refusal('call', {
            id: 1,
            method: 'window.open',
            params: { view: 'rename', paths: ['/etc'] },
          }),
        ],
        navigation: void (location.href = own),
      };
    }, `http://127.0.0.1:${app.address().port}/`),
  ).toEqual({
    node: 'undefined',
    popup: null,
    network: 'blocked',
    permission: 'denied',
    refusals: ['refused', 'refused', 'bad_request', 'refused', 'refused'],
  });
  const loaded = ({ BrowserWindow }) =>
    BrowserWindow.getAllWindows().map(({ webContents }) => webContents.isLoading() || webContents.getURL());
  await expect.poll(() => app.app.evaluate(loaded)).toEqual([url]);
  await app.quit();
});

desktopTest('the app offers to take over from a headless service', async () => {
  const headless = await startService();
  const { token } = headless.address();
  const app = await launchApp({ home: headless.home, preload: ['./test/support/take-over.cjs'] });
  expect(await app.app.evaluate(() => globalThis.question.message)).toContain('headless');
  expect((await headless.done).status).toBe(0);
  expect([(await app.call('status')).desktop, app.address().token]).toEqual([true, token]);
  await app.quit();
});

desktopTest('xypcre open starts the app that it finds', async () => {
  const home = scratchFolder();
  const XYPCRE_APP = join(home, 'app.sh');
  writeFileSync(XYPCRE_APP, `#!/bin/sh\nexec "${ELECTRON}" "${process.cwd()}" "$@"\n`, { mode: 0o755 });
  expect(
    (await xypcre(['open', 'match'], { home, env: { ...(await desktopEnvironment(home)), XYPCRE_APP } }))
      .status,
  ).toBe(0);
  await waitFor(() => findService(home));
  expect((await doorsOf(home).call('status')).desktop).toBe(true);
  await xypcre(['stop'], { home });
});

async function npmStart(env) {
  const home = homeWith({ port: 0 });
  const started = start(process.execPath, ['--import', 'tsx', 'scripts/start.ts'], {
    home,
    env: await env(home),
  });
  await waitFor(() => findService(home));
  const { desktop } = await doorsOf(home).call('status');
  started.child.kill('SIGTERM');
  const { stderr } = await started.done;
  return { desktop, stderr, left: existsSync(join(home, 'service.json')) };
}

desktopTest('npm start opens the tray app', async () => {
  expect(await npmStart(desktopEnvironment)).toMatchObject({ desktop: true, left: false });
});

test.runIf(process.platform === 'linux').for([
  [{ DISPLAY: '', WAYLAND_DISPLAY: '' }, 'there is no display'],
  [{ DISPLAY: ':0', ELECTRON_OVERRIDE_DIST_PATH: '/nowhere' }, 'Electron does not run here'],
])('with %j, npm start says so in a line and runs headless', async ([env, reason]) => {
  const stderr = expect.stringMatching(new RegExp(`^xypcre: ${reason}.*headless service\n$`));
  expect(await npmStart(() => env)).toEqual({ desktop: false, stderr, left: false });
});
