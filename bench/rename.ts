import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { assertAgree, compared, COMPARISON, printTable, race, run } from './measure.js';
import { folderWith, scratchFolder, XYPCRE } from './rig.js';

const FILES = 20_000;

const env = { XYPCRE_HOME: scratchFolder() };

/** A shell lists the files, for xypcre and its peer alike. */
const onAll = (cwd: string, ...command: string[]): Promise<string> =>
  run(['sh', '-c', 'exec "$@" *', '-', ...command], { env, cwd });

/** Or else the first to sync a file would wait for all that its rivals have left unwritten. */
const sync = (): unknown => execFileSync('sync');

/** Each rename is followed by its undo, so that all rounds start alike. */
function renameAndUndo(cwd: string): Record<'rename' | 'undo', () => Promise<unknown>> {
  return {
    rename: () => onAll(cwd, ...XYPCRE, 'rename', 'old', 'new', '--write'),
    undo: () => run([...XYPCRE, 'undo'], { env }),
  };
}

export async function benchRename(): Promise<void> {
  const [few, many, peers] = [folderWith(FILES / 10), folderWith(FILES), folderWith(FILES)];
  const [small, large] = [renameAndUndo(few), renameAndUndo(many)];
  const there = (): Promise<string> => onAll(peers, 'rename', 's/old/new/');
  const back = (): Promise<string> => onAll(peers, 'rename', 's/new/old/');
  const check = (work: string): void =>
    assertAgree(
      work,
      [many, peers].map((folder) => readdirSync(folder).join()),
    );

  await Promise.all([large.rename(), there()]);
  check('the new names');
  await Promise.all([large.undo(), back()]);
  const ms = await race({ ...large, there, back, fewRename: small.rename, fewUndo: small.undo }, 15, 1, sync);
  check('the old names');

  printTable('Renaming 20,000 files (median ms)', [
    COMPARISON,
    compared('rename --write', ms.rename, 'rename', ms.there, 2),
    compared('undo', ms.undo, 'rename', ms.back, 2),
    compared('rename --write', ms.rename, 'a tenth of the files', ms.fewRename, 12),
    compared('undo', ms.undo, 'a tenth of the files', ms.fewUndo, 12),
  ]);
}
