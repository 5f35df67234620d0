import { copyFileSync, linkSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { assertAgree, compared, COMPARISON, printTable, race, run, type Row } from './measure.js';
import { commandPeak, scratchFolder, XYPCRE } from './rig.js';

/** `match -r` on a tree of real source files: those of this project's dependencies. */

const FILES = 10_000;
const PATTERNS = ['TODO', '\\bfunction \\K[a-zA-Z]+(?=\\()', '(?i)https?://[a-z.-]+'];

function sourceFiles(): string[] {
  return readdirSync('node_modules', { recursive: true, encoding: 'utf8' })
    .filter(
      (path) =>
        /\.[cm]?[jt]s$/.test(path) &&
        !/(?:^|\/)\./.test(path) &&
        statSync(join('node_modules', path)).isFile(),
    )
    .sort()
    .slice(0, FILES);
}

/** A folder that holds the files several times over. The further copies are hard links. */
function treeOf(files: string[], copies: number): string {
  const root = scratchFolder();
  for (let copy = 0; copy < copies; copy++) {
    for (const path of files) {
      const target = join(root, String(copy), path);
      mkdirSync(dirname(target), { recursive: true });
      if (copy === 0) copyFileSync(join('node_modules', path), target);
      else linkSync(join(root, '0', path), target);
    }
  }
  return root;
}

/** 5,000 links to one file of this size. */
function folderOfSize(bytes: number): string {
  const root = scratchFolder();
  writeFileSync(join(root, '0'), 'TODO'.padEnd(bytes, ' some text\n'));
  for (let index = 1; index < 5000; index++) linkSync(join(root, '0'), join(root, String(index)));
  return root;
}

export async function benchTree(): Promise<void> {
  const files = sourceFiles();
  const [once, tenTimes] = [treeOf(files, 1), treeOf(files, 10)];
  const megabytes = files.reduce((sum, path) => sum + statSync(join('node_modules', path)).size, 0) / 1e6;
  const env = { XYPCRE_HOME: scratchFolder() };
  const ours = (pattern: string): string[] => [...XYPCRE, 'match', '-r', pattern];

  const rows: Row[] = [];
  for (const pattern of PATTERNS) {
    const ripgrep = ['rg', '-P', '-j1', '-o', pattern];
    const options = { cwd: once, env };
    assertAgree(pattern, [
      await run([...ours(pattern), '.'], options),
      await run([...ripgrep, '--sort=path', '.'], options),
    ]);
    const ms = await race(
      { ours: () => run([...ours(pattern), '.'], options), ripgrep: () => run([...ripgrep, '.'], options) },
      9,
    );
    rows.push(compared(pattern, ms.ours, 'rg -P -j1', ms.ripgrep, 2.5));
  }
  printTable(`match -r on ${files.length} files of ${megabytes.toFixed(0)} MB (median ms)`, [
    COMPARISON,
    ...rows,
  ]);

  const search = (cwd: string) => () => run(ours('TODO'), { cwd, env });
  const ms = await race({ once: search(once), tenTimes: search(tenTimes) }, 3);
  const peakMib = (tree: string): Promise<number> => commandPeak(['match', '-r', 'TODO', tree]);
  printTable('Ten times the files', [
    ['', 'once', 'ten times', 'growth'],
    ['median ms', ms.once, ms.tenTimes, ms.tenTimes / ms.once],
    ['peak MiB', await peakMib(once), await peakMib(tenTimes)],
  ]);

  printTable('Ten times the bytes, in 5,000 files', [
    ['', '250 MB', '2,500 MB'],
    ['peak MiB', await peakMib(folderOfSize(50_000)), await peakMib(folderOfSize(500_000))],
  ]);
}
