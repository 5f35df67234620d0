import { readdirSync } from 'node:fs';
import { buildRelease, RELEASES, type Release } from '../scripts/releases.js';
import { assertAgree, compared, COMPARISON, printTable, race, run, type Row } from './measure.js';
import { folderWith, scratchFolder, XYPCRE } from './rig.js';

/** The working tree beside the newest release. Nothing may have become more than a tenth slower. */

const TARGET = 1.1;

type Work = (xypcre: string[]) => () => Promise<string>;

export async function benchRelease(largeFile: string): Promise<void> {
  const release = RELEASES.at(-1) as Release;
  const released = [process.execPath, buildRelease(release)];
  const env = { XYPCRE_HOME: scratchFolder() };

  async function compare(name: string, rounds: number, work: Work): Promise<Row> {
    const [ours, theirs] = [work(XYPCRE), work(released)];
    assertAgree(name, [await ours(), await theirs()]);
    const ms = await race({ ours, theirs }, rounds);
    return compared(name, ms.ours, release.version, ms.theirs, TARGET);
  }

  const matching =
    (...args: string[]): Work =>
    (xypcre) =>
    () =>
      run([...xypcre, 'match', ...args], { env });

  // Both sides change "old" to "new" and back in the same folder, as a disk can be slower in one place than in another.
  const cwd = folderWith(5000);
  const words = ['new', 'old'];
  const rewriting: Work = (xypcre) => () =>
    run([...xypcre, 'replace', ...words.reverse(), '--write', ...readdirSync(cwd)], { env, cwd });

  printTable('Beside the newest release (median ms)', [
    COMPARISON,
    await compare('the start, for one --string', 100, matching('\\d+', '--string', 'IMG_0042')),
    await compare('replace --write on 5,000 files', 11, rewriting),
    await compare('match which on 48 MB', 21, matching('which', largeFile)),
    await compare('match [A-Z][a-z]+ on 48 MB', 21, matching('[A-Z][a-z]+', largeFile)),
    await compare('match (he|she|they) +[a-z]+ on 48 MB', 21, matching('(he|she|they) +[a-z]+', largeFile)),
  ]);
}
