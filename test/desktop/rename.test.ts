import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Page } from 'playwright-core';
import { beforeAll, expect } from 'vitest';
import { button, desktopTest, ELECTRON, field, launchApp, statusOf } from '../support/desktop.js';
import { mountExfat } from '../support/exfat.js';
import { filesIn, folderOf, named, startCli, xypcre } from '../support/processes.js';

let app: Awaited<ReturnType<typeof launchApp>>;
let page: Page;
beforeAll(async () => {
  if (!ELECTRON) return;
  app = await launchApp({ args: ['--open=rename'] });
  page = await app.pageAt('rename');
});

const summary = () => statusOf(page);
const clearList = () => page.evaluate(() => window.xypcre.invoke('rename.clear'));

async function type(pattern: string, replace: string) {
  await field(page, 'Pattern').fill(pattern);
  await field(page, 'Replacement').fill(replace);
}

desktopTest('files from the command are previewed, renamed but for an unticked one, and undone', async () => {
  const before = named('IMG_1.jpg', 'IMG_2.jpg', 'IMG_<b>3.jpg', 'notes.txt');
  const cwd = folderOf(before);
  expect((await xypcre(['open', 'rename', ...Object.keys(before)], { home: app.home, cwd })).status).toBe(0);
  await type('^IMG_', 'Trip ${#} ');
  await expect.poll(summary).toBe('3 of 4 names would change');
  await page.getByLabel('Rename IMG_1.jpg').click();
  await expect.poll(summary).toBe('2 of 4 names would change');
  expect([filesIn(cwd), await page.locator('b').count()]).toEqual([before, 0]);

  await button(page, 'Apply').click();
  await expect.poll(summary).toBe('Renamed 2 items.');
  expect(filesIn(cwd)).toEqual({
    ...named('IMG_1.jpg', 'notes.txt'),
    'Trip 1 2.jpg': 'IMG_2.jpg',
    'Trip 2 <b>3.jpg': 'IMG_<b>3.jpg',
  });
  await button(page, 'Undo last rename').click();
  await expect.poll(summary).toBe('Gave 2 items the old name back.');
  expect(filesIn(cwd)).toEqual(before);
});

desktopTest(
  'dropped files are taken, a problem bars Apply, and a name that is taken later is not overwritten',
  async () => {
    const cwd = folderOf(named('a1', 'a2'));
    utimesSync(cwd, 1, 1);
    await button(page, 'Clear').click();
    const { x, y } = await page.getByText('Drop files or folders here').boundingBox();
    const input = await page.context().newCDPSession(page);
    const data = { items: [], files: [join(cwd, 'a1'), join(cwd, 'a2')], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await input.send('Input.dispatchDragEvent', { type, x, y, data });

    await type('\\d', '');
    await button(page, '2 problems').waitFor();
    expect(await button(page, 'Apply').isDisabled()).toBe(true);

    await type('a', 'b');
    await expect.poll(() => button(page, 'Apply').isEnabled()).toBe(true);
    // The folder seems unchanged, so the view does not read it again.
    writeFileSync(join(cwd, 'b2'), 'late');
    utimesSync(cwd, 1, 1);
    await button(page, 'Apply').click();
    await expect.poll(() => page.getByRole('alert').innerText()).toContain('exists');
    expect(Object.values(filesIn(cwd)).sort()).toEqual(['a1', 'a2', 'late']);
  },
);

desktopTest('a page cannot add paths of its own', async () => {
  const path = join(folderOf(named('private')), 'private');
  await clearList();
  const refusals = await page.evaluate(async (path) => {
    const tries = [
      window.xypcre.invoke('rename.dropped', [path]),
      window.xypcre.invoke('call', { method: 'window.open', params: { view: 'rename', paths: [path] } }),
      window.xypcre.dropForRename([new File([''], path)]),
    ];
    await Promise.allSettled(tries);
    return window.xypcre.invoke('rename.state');
  }, path);
  expect(JSON.stringify(refusals)).toContain('"isEmpty":true');
});

desktopTest('of 20,000 rows only those in sight are drawn', async () => {
  const names = Array.from({ length: 20_000 }, (_, index) => `f${index}`);
  const cwd = folderOf(named(...names));
  await app.call('window.open', { view: 'rename', paths: names.map((name) => join(cwd, name)) });
  await type('f', 'g');
  await expect.poll(summary).toBe('20,000 of 20,000 names would change');
  expect(await page.getByRole('row').count()).toBeLessThan(100);
});

async function show(...names: string[]) {
  const cwd = folderOf(named(...names));
  await clearList();
  await app.call('window.open', { view: 'rename', paths: names.map((name) => join(cwd, name)) });
  // The list before may have had the same names.
  await page.getByTitle(join(cwd, names[0]), { exact: true }).waitFor();
  return cwd;
}
const lastRename = () => page.getByText(/^Last rename: /).innerText();
const isTicked = (name: string) => page.getByLabel(`Rename ${name}`, { exact: true }).isChecked();

desktopTest('Apply runs once, and an unticked row stays so through Apply, Undo and Add', async () => {
  const cwd = await show('m', 'n');
  await type('^', 'z');
  await page.getByLabel('Rename n', { exact: true }).click();
  await expect.poll(summary).toBe('1 of 2 names would change');
  await button(page, 'Apply').dblclick();
  await button(page, 'Start a new list').waitFor();
  expect([filesIn(cwd), await button(page, 'Apply').count()]).toEqual([{ zm: 'm', n: 'n' }, 0]);
  await button(page, 'Go on with these').click();
  // The list is in another order now, and its next plan has been made.
  await page.getByRole('row').filter({ hasText: 'zzm' }).waitFor();
  expect([await isTicked('n'), await isTicked('zm')]).toEqual([false, true]);

  writeFileSync(join(cwd, 'a'), 'a');
  await app.app.evaluate(
    ({ dialog }, path) => {
      dialog.showOpenDialog = async ({ defaultPath }) => {
        globalThis.openedAt = defaultPath;
        return { canceled: false, filePaths: [path] };
      };
    },
    join(cwd, 'a'),
  );
  await button(page, 'Add files…').click();
  await expect.poll(summary).toBe('2 of 3 names would change');
  expect(await isTicked('n')).toBe(false);
  await button(page, 'Add files…').click();
  await expect.poll(() => app.app.evaluate(() => globalThis.openedAt)).toBe(cwd);

  await page.getByLabel('Rename zm', { exact: true }).click();
  await button(page, 'Undo last rename').click();
  await expect.poll(summary).toBe('Gave 1 item the old name back.');
  expect([await isTicked('m'), await isTicked('n'), await isTicked('a')]).toEqual([false, false, true]);
});

desktopTest('Undo names a rename, and takes back no other', async () => {
  const cwd = await show('own');
  const other = folderOf(named('p'));
  const command = (from: string, to: string) =>
    xypcre(['rename', from, to, from, '-w'], { home: app.home, cwd: other });
  await type('own', 'own2');
  await button(page, 'Apply').click();
  await expect.poll(lastRename).toContain(`1 item (own → own2) in ${cwd}`);

  await command('p', 'q');
  await expect.poll(lastRename).toContain('(p → q)');
  await button(page, 'Undo last rename').click();
  expect(await page.getByRole('dialog').innerText()).toContain('(p → q)');
  await command('q', 'r');
  await button(page, 'Undo').click();
  await expect.poll(() => page.getByRole('alert').first().innerText()).toContain('no longer the last rename');
  expect([filesIn(cwd), filesIn(other)]).toEqual([{ own2: 'own' }, { r: 'p' }]);
  await expect.poll(summary).toBe('Renamed 1 item.');
});

desktopTest('a stranger under an old name does not take the place of a row', async () => {
  const cwd = await show('IMG_1');
  await type('IMG', 'Rome');
  await expect.poll(summary).toBe('1 of 1 name would change');
  await button(page, 'Apply').click();
  await button(page, 'Go on with these').waitFor();
  writeFileSync(join(cwd, 'IMG_1'), 'stranger');
  await button(page, 'Go on with these').click();
  await expect.poll(summary).toBe('0 of 1 name would change');
  await xypcre(['undo', '--forget'], { home: app.home });
  await expect.poll(lastRename).not.toContain('Rome_1');
  await type('^', 'z');
  await page.getByRole('row').filter({ hasText: 'zRome_1' }).waitFor();
  expect(await page.getByRole('checkbox', { name: /^Rename / }).count()).toBe(1);
});

/** Gives the view `ab/mine`, and returns the folder in which `ba/mine` is a stranger. */
async function showOneOfTwins(...others: string[]) {
  const cwd = folderOf({ 'ab/mine': 'given', 'ba/mine': 'stranger' });
  await clearList();
  await xypcre(['open', 'rename', 'ab/mine', ...others], { home: app.home, cwd });
  return cwd;
}
const SWAP = ['^([ab])([ab])$', '$2$1'] as const;

/** Applies the one change that the list now has. */
async function applyOne(pattern: string, replace: string) {
  await type(pattern, replace);
  await expect.poll(summary).toMatch(/^1 of \d names? would change/);
  await button(page, 'Apply').click();
  await expect.poll(summary).toBe('Renamed 1 item.');
}

desktopTest("the list follows the command's undo of the view's swap", async () => {
  const cwd = await showOneOfTwins('ab', 'ba');
  await type(...SWAP);
  await expect.poll(summary).toBe('2 of 3 names would change');
  await button(page, 'Apply').click();
  await button(page, 'Go on with these').click();
  await xypcre(['undo'], { home: app.home });
  await expect.poll(lastRename).not.toContain(cwd);
  await applyOne('mine', 'own');
  expect(filesIn(cwd)).toEqual({ 'ab/own': 'given', 'ba/mine': 'stranger' });
});

desktopTest("the list follows the command's swap of folders above it, though that is forgotten", async () => {
  const cwd = await showOneOfTwins();
  // The view does not look at its list while it is hidden.
  await app.call('window.open', { view: 'jobs' });
  await xypcre(['rename', ...SWAP, 'ab', 'ba', '-w'], { home: app.home, cwd });
  await xypcre(['undo', '--forget'], { home: app.home });
  await app.call('window.open', { view: 'rename' });
  await page.getByText(join(cwd, 'ba')).waitFor();
  await applyOne('mine', 'own');
  expect(filesIn(cwd)).toEqual({ 'ba/own': 'given', 'ab/mine': 'stranger' });
});

desktopTest(
  "an untick follows the command's undo of a chain, and a later path is taken as it is",
  async () => {
    const cwd = folderOf(named('1', '2'));
    const command = (...args: string[]) => xypcre(args, { home: app.home, cwd });
    await command('rename', '\\d', '${#number}', '--add', '1', '1', '2', '-w');
    await clearList();
    await command('open', 'rename', '2');
    await page.getByLabel('Rename 2', { exact: true }).click();
    await app.call('window.open', { view: 'jobs' });
    await command('undo');
    await command('open', 'rename', '2');
    await expect.poll(summary).toContain('of 2 names');
    await applyOne('$', '.z');
    expect(filesIn(cwd)).toEqual({ 1: '1', '2.z': '2' });
  },
);

desktopTest(
  "the view's Undo of the command's swap comes after that swap, though the view was hidden",
  async () => {
    const cwd = await showOneOfTwins();
    await app.call('window.open', { view: 'jobs' });
    await xypcre(['rename', ...SWAP, 'ab', 'ba', '-w'], { home: app.home, cwd });
    await xypcre(['rename', 'ba', 'bc', 'ba', '-w'], { home: app.home, cwd });
    await page.evaluate(async () => {
      const { invoke } = window.xypcre;
      await invoke('rename.undo', (await invoke('rename.state')).value.last.id);
    });
    await app.call('window.open', { view: 'rename' });
    await applyOne('mine', 'own');
    expect(filesIn(cwd)).toEqual({ 'ba/own': 'given', 'ab/mine': 'stranger' });
  },
);

async function applyToOneOfTwo() {
  const cwd = await show('a', 'b');
  await page.getByLabel('Rename b', { exact: true }).click();
  await applyOne('$', 'x');
  return (...args: string[]) => xypcre(args, { home: app.home, cwd });
}

async function closeWindow() {
  await Promise.all([page.waitForEvent('close'), page.keyboard.press('Control+w').catch(() => undefined)]);
}

desktopTest('the finished state outlives the window, but not an undo or a rename of its items', async () => {
  const command = await applyToOneOfTwo();
  await closeWindow();
  await command('open', 'rename');
  page = await app.pageAt('rename');
  await expect.poll(summary).toBe('Renamed 1 item.');

  await command('undo');
  await command('rename', 'a', 'q', 'a', '-w');
  await page.getByRole('row').filter({ hasText: 'qx' }).waitFor();
  await expect.poll(summary).toBe('1 of 2 names would change');
});

desktopTest('an undo elsewhere leaves the finished state, and a chosen file starts a new list', async () => {
  const command = await applyToOneOfTwo();
  const other = join(folderOf(named('p')), 'p');
  await command('rename', 'p', 'q', other, '-w');
  await expect.poll(lastRename).toContain('(p → q)');
  await button(page, 'Undo last rename').click();
  await button(page, 'Undo').click();
  await page.getByText('Undid 1 item of another rename.').waitFor();
  expect(await button(page, 'Forget…').count()).toBe(0);
  expect(await summary()).toBe('Renamed 1 item.');

  await command('rename', 'p', 'r', other, '-w');
  await page.getByText('Undid 1 item of another rename.').waitFor({ state: 'hidden' });
  await app.app.evaluate(
    ({ dialog }, path) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
    },
    join(folderOf(named('new')), 'new'),
  );
  await button(page, 'Add files…').click();
  await expect.poll(summary).toBe('1 of 1 name would change');
});

/** Holds the view's next work after its first step, until `goOn`. */
const hold = () =>
  app.app.evaluate(() => {
    const { setImmediate } = globalThis;
    const waiting = [];
    globalThis.setImmediate = (call) => waiting.push(call);
    globalThis.goOn = () => {
      globalThis.setImmediate = setImmediate;
      for (const call of waiting) call();
    };
  });
const goOn = () => app.app.evaluate(() => globalThis.goOn());

async function readyToApply() {
  const cwd = await show('a', 'b');
  await type('^[ab]$', '$0y');
  await page.getByRole('row').filter({ hasText: 'by' }).waitFor();
  await button(page, 'Apply').click({ trial: true });
  return cwd;
}

desktopTest('an Apply that fails while the window is closed says why in the next', async () => {
  const cwd = await readyToApply();
  await hold();
  await button(page, 'Apply').click();
  await expect.poll(() => filesIn(cwd)).toEqual({ ay: 'a', b: 'b' });
  await closeWindow();
  writeFileSync(join(cwd, 'by'), 'late');
  await goOn();
  await app.call('window.open', { view: 'rename' });
  page = await app.pageAt('rename');
  await expect.poll(() => page.getByRole('alert').innerText()).toContain('nothing has been renamed');
  await type('^a$', 'c');
  await expect.poll(() => page.getByRole('alert').innerText()).toBe('');
});

desktopTest('an Apply says what it did, though a path has come meanwhile', async () => {
  const cwd = await readyToApply();
  await hold();
  await button(page, 'Apply').click();
  await expect.poll(() => filesIn(cwd)).toEqual({ ay: 'a', b: 'b' });
  const sent = app.call('window.open', { view: 'rename', paths: [join(folderOf(named('c')), 'c')] });
  await sent.finally(goOn);
  await page.getByText('0 of 3 names would change').waitFor();
  expect(await summary()).toBe('Renamed 2 items.');
});

desktopTest(
  'a missing path is named, with no advice about folders, and not once it has been made',
  async () => {
    const cwd = await show('a');
    await button(page, 'Clear').click();
    await app.call('window.open', { view: 'rename', paths: [join(cwd, 'b')] });
    await expect.poll(() => page.getByRole('alert').innerText()).toContain('no such file');
    expect(await summary()).toBe('');
    await app.call('window.open', { view: 'rename', paths: [join(cwd, 'a')] });
    await applyOne('a', 'b');
    expect(await page.getByRole('alert').innerText()).toBe('');
  },
);

desktopTest('a window that is opened during an Apply says so, and so does one during an Undo', async () => {
  await readyToApply();
  await hold();
  await button(page, 'Apply').click();
  await closeWindow();
  await app.call('window.open', { view: 'rename' });
  page = await app.pageAt('rename');
  await page.getByLabel('Rename b', { exact: true }).waitFor();
  expect([await summary(), await button(page, 'Apply').isDisabled()]).toEqual(['Working…', true]);
  await goOn();
  await expect.poll(summary).toBe('Renamed 2 items.');

  await hold();
  await button(page, 'Undo last rename').click();
  await expect.poll(summary).toBe('Working…');
  await goOn();
  await expect.poll(summary).toBe('Gave 2 items the old name back.');
});

desktopTest('after an undo that the view has not seen, a path joins the list', async () => {
  const command = await applyToOneOfTwo();
  await app.call('window.open', { view: 'jobs' });
  await command('undo');
  await command('open', 'rename', join(folderOf(named('c')), 'c'));
  await expect.poll(summary).toBe('2 of 3 names would change');
});

desktopTest('an untick outlives a window that is closed before the next preview', async () => {
  await show('a', 'b');
  await type('$', 'x');
  await expect.poll(summary).toBe('2 of 2 names would change');
  // The preview's wait never ends. The page draws by shorter ones.
  await page.evaluate(() => {
    const { setTimeout } = window;
    window.setTimeout = (call, ms) => setTimeout(call, ms >= 60 ? 1e9 : ms);
  });
  await page.getByLabel('Rename b', { exact: true }).click();
  await page.getByText('left out').waitFor();
  await closeWindow();
  await app.call('window.open', { view: 'rename' });
  page = await app.pageAt('rename');
  await expect.poll(summary).toBe('1 of 2 names would change');
});

desktopTest('a launch takes a path through a link and .. as the system does', async () => {
  const cwd = folderOf(named('far/sub/x', 'far/a', 'here/a'));
  symlinkSync('../far/sub', join(cwd, 'here/link'));
  await clearList();
  await app.app.evaluate(({ app }, cwd) => {
    app.emit('second-instance', {}, [], cwd, { argv: ['--open=rename', 'here/link/../a'] });
  }, cwd);
  await applyOne('a', 'b');
  expect([filesIn(join(cwd, 'far')).b, existsSync(join(cwd, 'here/a'))]).toEqual(['far/a', true]);
});

desktopTest('the first Apply in a new state folder works, and a clear or a quit leaves no log', async () => {
  const fresh = await launchApp({ args: ['--open=rename'] });
  const view = await fresh.pageAt('rename');
  const logs = () => readdirSync(join(fresh.home, 'renames')).filter((name) => name.startsWith('moves-'));
  await xypcre(['open', 'rename', 'ab'], { home: fresh.home, cwd: folderOf(named('ab')) });
  await field(view, 'Pattern').fill('a');
  await button(view, 'Apply').click();
  await expect.poll(() => statusOf(view)).toBe('Renamed 1 item.');
  expect(logs()).toHaveLength(1);
  await button(view, 'Start a new list').click();
  await expect.poll(logs).toEqual([]);
  await xypcre(['open', 'rename', 'ab'], { home: fresh.home, cwd: folderOf(named('ab')) });
  expect(logs()).toHaveLength(1);
  await fresh.app.close();
  expect(logs()).toEqual([]);
});

desktopTest('a name that was given in another case is followed, where case is ignored', async ({ skip }) => {
  const volume = mountExfat();
  if (typeof volume === 'string') return skip(volume);
  writeFileSync(join(volume.root, 'IMG_1'), '');
  await clearList();
  await xypcre(['open', 'rename', 'img_1'], { home: app.home, cwd: volume.root });
  await applyOne('IMG', 'Rome');
  await button(page, 'Go on with these').click();
  await expect.poll(summary).toBe('0 of 1 name would change');
});

desktopTest('while a number is half typed, the list is still the true one', async () => {
  await show('old1');
  await type('\\d', '${#}x');
  await page.getByLabel('From', { exact: true }).pressSequentially('-');
  await expect.poll(() => page.getByRole('alert').innerText()).toContain('From must be a whole number');
  await show('new1', 'new2');
  await page.getByLabel('Rename new2', { exact: true }).click();
  await expect.poll(summary).toBe('1 of 2 names would change');
  expect(await button(page, 'Apply').isDisabled()).toBe(true);
  await page.getByLabel('From', { exact: true }).fill('');
});

desktopTest('a path that comes while Undo is at work joins the list', async () => {
  const cwd = await show('a');
  await type('a', 'b');
  await expect.poll(summary).toBe('1 of 1 name would change');
  await button(page, 'Apply').click();
  await button(page, 'Go on with these').waitFor();
  // Behind the page's back, so that no preview follows the undo.
  await app.call('window.open', { view: 'jobs' });
  await page.evaluate(async () => {
    const { invoke } = window.xypcre;
    await invoke('rename.undo', (await invoke('rename.state')).value.last.id);
  });
  await app.call('window.open', { view: 'rename', paths: [join(folderOf(named('extra')), 'extra')] });
  await expect.poll(summary).toBe('2 of 2 names would change');
  expect(filesIn(cwd)).toEqual({ a: 'a' });
});

desktopTest(
  "the list outlives the command's other renames, and follows the undo of an earlier one",
  async () => {
    const cwd = folderOf(named('p', 'elsewhere/other'));
    const command = (...args: string[]) => xypcre(args, { home: app.home, cwd });
    await command('rename', 'p', 'q', 'p', '-w');
    await show('x');
    await command('open', 'rename', 'q');
    await command('rename', 'other', 'another', 'elsewhere/other', '-w');
    await command('undo');
    await type('^', 'z');
    await expect.poll(lastRename).toContain('(p → q)');
    await button(page, 'Undo last rename').click();
    await button(page, 'Undo').click();
    await page.getByRole('row').filter({ hasText: 'zp' }).waitFor();
  },
);

desktopTest('a starter clears a half-typed number, and an empty list says why it is empty', async () => {
  const cwd = await show('x');
  await button(page, 'Number by name').click();
  await page.getByLabel('From', { exact: true }).pressSequentially('-');
  await button(page, 'Number by name').click();
  await page.getByLabel('From', { exact: true }).pressSequentially('5');
  expect(await page.getByLabel('From', { exact: true }).inputValue()).toBe('5');

  await page.getByLabel('Inside folders too').uncheck();
  await button(page, 'Clear').click();
  await app.call('window.open', { view: 'rename', paths: [cwd] });
  await expect.poll(summary).toContain('Inside folders too');
  await page.getByLabel('What to rename').selectOption('all');
  await page.getByLabel('Keep extensions').uncheck();
});

desktopTest(
  "a file named like one of Electron's archives is a file, in the view and to the packaged command",
  async () => {
    const cwd = await show('app.asar');
    utimesSync(join(cwd, 'app.asar'), 0, new Date(2024, 4, 1, 12));
    await type('^', '${#date} ');
    await button(page, 'Apply').click();
    await expect.poll(() => filesIn(cwd)).toEqual({ '2024-05-01 app.asar': 'app.asar' });
    const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1', XYPCRE_HOME: app.home };
    execFileSync(ELECTRON, [resolve('dist/xypcre.cjs'), 'replace', 'app', 'b', '2024-05-01 app.asar', '-w'], {
      cwd,
      env,
    });
    expect(filesIn(cwd)).toEqual({ '2024-05-01 app.asar': 'b.asar' });
  },
);

desktopTest('an undo that is held up says why, and can be given up', async () => {
  const cwd = await show('old');
  await type('old', 'new');
  await button(page, 'Apply').click();
  await expect.poll(lastRename).toContain('(old → new)');
  writeFileSync(join(cwd, 'old'), 'in the way');
  await button(page, 'Undo last rename').click();
  await expect
    .poll(() => page.getByRole('alert').innerText())
    .toMatch(/cannot be renamed back to old.*Forget/);
  await button(page, 'Forget…').click();
  await button(page, 'Forget').click();
  await page.getByText('Forgot that rename.').waitFor();
  expect(await page.getByText('(old → new)').count()).toBe(0);
  expect(filesIn(cwd)).toEqual({ old: 'in the way', new: 'old' });
});

desktopTest('the view and the command share one lock', async () => {
  const [cwd, other] = [await show('x'), folderOf(named('y'))];
  const env = {
    NODE_OPTIONS: `-r "${resolve('test/support/kill-at.cjs')}"`,
    KILL_AT: '4',
    KILL_SIGNAL: 'SIGSTOP',
  };
  const command = startCli(['rename', 'y', 'z', 'y', '-w'], { home: app.home, cwd: other, env });
  await expect.poll(() => filesIn(other)).toEqual({ z: 'y' });
  // Apply is disabled for a moment when the view notices the command, and a click might fall into that.
  await expect.poll(lastRename).toContain('(y → z)');
  await type('x', 'w');
  await button(page, 'Apply').click();
  await expect
    .poll(() => page.getByRole('alert').innerText())
    .toContain('Another rename or undo is under way');
  command.child.kill('SIGKILL');
  await command.done;
  await button(page, 'Apply').click();
  await expect.poll(() => filesIn(cwd)).toEqual({ w: 'x' });
});

desktopTest('a problem that is cleared outside the app goes by itself', async () => {
  const cwd = await show('free');
  writeFileSync(join(cwd, 'taken'), 'taken');
  await type('free', 'taken');
  await button(page, '1 problem').waitFor();
  rmSync(join(cwd, 'taken'));
  await button(page, 'Apply').click();
  await expect.poll(() => filesIn(cwd)).toEqual({ taken: 'free' });
});

desktopTest('every field and option of the command is in the view', async () => {
  const names = ['b 7.jpg', 'b 7.xmp', 'a 9.jpg', '$1 \\U/c 1.jpg'];
  const cwd = join(folderOf(named(...names.map((name) => `Rome/${name}`))), 'Rome');
  names.forEach((name, day) => utimesSync(join(cwd, name), 0, new Date(2024, 4, 1 + day, 12)));
  await clearList();
  await app.call('window.open', { view: 'rename', paths: [cwd] });
  await type('^\\w (\\d+)$', '${#folder} ${#date:MMDD} ${#} ${#nummer:1}');
  await expect.poll(() => page.getByRole('alert').innerText()).toContain('${#nummer:1} is not a field');
  await type('^\\w (\\d+)$', '${#folder} ${#date:MMDD} ${#} ${#number:1}');
  for (const option of [
    'Inside folders too',
    'Keep extensions',
    'Anew in each folder',
    'Keep pairs together',
  ])
    await page.getByLabel(option).check();
  await page.getByLabel('What to rename').selectOption('files');
  await page.getByLabel('Order').selectOption('date');
  await page.getByLabel('Step', { exact: true }).fill('1.5');
  await expect.poll(() => page.getByRole('alert').innerText()).toContain('Step must be a whole number');
  expect(await button(page, 'Apply').isDisabled()).toBe(true);
  expect(await page.getByRole('row').count()).toBeGreaterThan(1);
  for (const [label, value] of Object.entries({ From: '5', Step: '2', Add: '10', Digits: '3' }))
    await page.getByLabel(label, { exact: true }).fill(value);
  await button(page, 'Apply').click();
  await expect.poll(summary).toBe('Renamed 4 items.');
  expect(filesIn(cwd)).toEqual({
    'Rome 0501 005 017.jpg': 'Rome/b 7.jpg',
    'Rome 0501 005 017.xmp': 'Rome/b 7.xmp',
    'Rome 0503 007 019.jpg': 'Rome/a 9.jpg',
    '$1 \\U/$1 \\U 0504 005 011.jpg': 'Rome/$1 \\U/c 1.jpg',
  });
});

desktopTest('the list and the pattern outlive the window', async () => {
  await show('first.txt');
  await type('^', ' x');
  await button(page, '1 warning').waitFor();
  await closeWindow();
  await xypcre(['open', 'rename', 'second.txt'], { home: app.home, cwd: folderOf(named('second.txt')) });
  page = await app.pageAt('rename');
  await button(page, 'Add the 1 earlier path').click();
  await expect.poll(summary).toBe('2 of 2 names would change');
  expect(await field(page, 'Replacement').innerText()).toBe(' x');
});

desktopTest('paths sent to a closed window start a new list, which offers the earlier one', async () => {
  const cwd = folderOf(named('taxes/a.pdf', 'taxes/b.pdf', 'holiday/c.jpg'));
  const send = async (...paths: string[]) => {
    await app.closeWindow(page);
    page = await app.open('settings');
    await xypcre(['open', 'rename', ...paths], { home: app.home, cwd });
  };
  await send('taxes/a.pdf', 'taxes/b.pdf');
  await button(page, 'Number by name').click();
  await expect.poll(summary).toBe('2 of 2 names would change');
  await send('holiday/c.jpg');
  await expect.poll(summary).toBe('1 of 1 name would change');
  await button(page, 'Add the 2 earlier paths').click();
  await expect.poll(summary).toBe('3 of 3 names would change');
});

desktopTest('long names can be read whole, only changes can be shown, and the pattern saved', async () => {
  const long = `${'a long name '.repeat(7)}ends.txt`;
  const cwd = folderOf(named(long, '1.txt'));
  await clearList();
  await xypcre(['open', 'rename', long, '1.txt'], { home: app.home, cwd });
  await button(page, 'Title Case').click();
  await page.getByLabel('Show only those').check();
  const newName = page.getByTitle(`${'A Long Name '.repeat(7)}Ends.txt`, { exact: true });
  await expect.poll(() => page.getByRole('row').count()).toBe(2);
  const overflow = await newName.evaluate((name) => [
    name.scrollWidth > name.clientWidth,
    name.getBoundingClientRect().bottom > name.closest('[role=row]').getBoundingClientRect().bottom,
  ]);
  expect(overflow).toEqual([false, false]);
  await page.getByLabel('Show only those').click();

  await page.keyboard.press('Control+s');
  await field(page, 'Name').fill('titles');
  await button(page, 'Save').click();
  await expect.poll(() => app.call('patterns.list')).toMatchObject([{ name: 'titles', mode: 'extended' }]);
  await app.call('patterns.delete', { name: 'titles' });
  await button(page, 'Spaces to _').click();
  await clearList();
});
