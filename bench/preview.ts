import { setTimeout as sleep } from 'node:timers/promises';
import { _electron, type Page } from 'playwright-core';
import { ROOT_FLAGS } from '../cli/app/root-flags.js';
import { findElectron, hasDisplay } from '../scripts/find-electron.js';
import { compared, COMPARISON, median, printTable, race, run, type Row } from './measure.js';
import { folderWith, scratchFolder, XYPCRE } from './rig.js';

const FILES = 100_000;
const [PLAIN, DATED] = ['2026-01-01', '${#date}'];
/** Between keys: some are quicker than the view's pause before a preview, and some land in the middle of one. */
const PAUSES_MS = [40, 90, 150, 250, 600];

async function inCommand(folder: string): Promise<Row> {
  const env = { XYPCRE_HOME: scratchFolder() };
  const preview = (replace: string) => (): Promise<string> =>
    run([...XYPCRE, 'rename', '^old', replace, '--recursive', folder], { env });
  const ms = await race({ plain: preview(PLAIN), dated: preview(DATED) }, 3);
  return compared('the command, with a date', ms.dated, 'without', ms.plain, 2);
}

/** The folder is read again each time, so that no date is known from before. */
async function inView(page: Page): Promise<Row> {
  const preview = (replace: string) => (): Promise<unknown> =>
    page.evaluate(`(async () => {
      await xypcre.invoke('rename.goOn');
      const draft = { pattern: '^old', replace: ${JSON.stringify(replace)}, mode: 'xypcre' };
      const { value: { changing } } = await xypcre.invoke('rename.preview', { draft, options: { recursive: true }, unticked: [] });
      if (changing !== ${FILES - 1}) throw new Error('the preview has ' + changing + ' changes');
    })()`);
  const ms = await race({ plain: preview(PLAIN), dated: preview(DATED) }, 5);
  return compared('the view, with a date', ms.dated, 'without', ms.plain, 2);
}

/** From each key to the next frame. */
async function typing(page: Page): Promise<number[]> {
  await page.getByRole('textbox', { name: 'Replacement' }).press('End');
  const times: number[] = [];
  for (const [index, key] of [...'a summer holiday in the south of Italy'].entries()) {
    const started = performance.now();
    await page.keyboard.type(key);
    await page.evaluate('new Promise(requestAnimationFrame)');
    times.push(performance.now() - started);
    await sleep(PAUSES_MS[index % PAUSES_MS.length]);
  }
  return times;
}

export async function benchPreview(): Promise<void> {
  // The folder is an item too.
  const folder = folderWith(FILES - 1);
  const title = 'A preview of 100,000 items (median ms)';
  const rows = [COMPARISON, await inCommand(folder)];
  const electron = hasDisplay() ? findElectron() : { problem: 'there is no display' };
  if ('problem' in electron) return printTable(title, [...rows, ['the view', electron.problem]]);

  const app = await _electron.launch({
    executablePath: electron.path,
    args: [...ROOT_FLAGS, '.', '--open=match'],
    env: { ...process.env, XYPCRE_HOME: scratchFolder() },
  });
  try {
    const page = await app.firstWindow();
    await app.evaluate(({ dialog }, path) => {
      dialog.showOpenDialog = () => Promise.resolve({ canceled: false, filePaths: [path] });
    }, folder);
    await page.evaluate(`xypcre.invoke('rename.choose', 'openDirectory')`);
    printTable(title, [...rows, await inView(page)]);
    await page.getByRole('tab', { name: 'Rename' }).click();
    await page.getByRole('button', { name: 'Put the date first' }).click();
    await page.getByText('99,999 of 99,999 names would change').waitFor();
    const times = await typing(page);
    await page.getByRole('button', { name: 'Clear' }).click();
    const unloaded = await typing(page);
    printTable('Typing in the view: from a key to the next frame (ms)', [
      ['rows', 'median', 'longest'],
      ['100,000', median(times), Math.max(...times)],
      ['none', median(unloaded), Math.max(...unloaded)],
    ]);
  } finally {
    await app.close();
  }
}
