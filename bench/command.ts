import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { assertAgree, compared, COMPARISON, digest, printTable, race, run, type Row } from './measure.js';
import { folderWith, scratchFolder, withService, XYPCRE } from './rig.js';

const env = { XYPCRE_HOME: scratchFolder() };

async function start(): Promise<Row[]> {
  const input = 'IMG_0042.jpeg\n';
  const path = join(scratchFolder(), 'small.txt');
  writeFileSync(path, input);
  const file = (): Promise<string> => run([...XYPCRE, 'match', '\\d+', path], { env });
  const pipe = (): Promise<string> => run([...XYPCRE, 'match', '\\d+'], { env, input });
  assertAgree('the small input', [await file(), await pipe(), digest('0042\n')]);
  const ms = await race({ file, pipe, node: () => run([process.execPath, '-e', '0']) }, 100);
  return [
    compared('a small file', ms.file, 'node -e 0', ms.node, 1.8),
    compared('a pipe', ms.pipe, 'node -e 0', ms.node, 1.8),
  ];
}

async function startBesideService(XYPCRE_ENGINE: string, target: number): Promise<Row> {
  const path = join(scratchFolder(), 'small.txt');
  writeFileSync(path, 'IMG_0042.jpeg\n');
  return withService(
    async ({ home }) => {
      const file = (): Promise<string> =>
        run([...XYPCRE, 'match', '\\d+', path], { env: { XYPCRE_HOME: home, XYPCRE_ENGINE } });
      assertAgree('the small file', [await file(), digest('0042\n')]);
      const ms = await race({ file, node: () => run([process.execPath, '-e', '0']) }, 100);
      return compared(
        `a small file, with a service (${XYPCRE_ENGINE})`,
        ms.file,
        'node -e 0',
        ms.node,
        target,
      );
    },
    ['env', `XYPCRE_ENGINE=${XYPCRE_ENGINE}`, ...XYPCRE, 'serve', '--port', '0'],
  );
}

type Command = (from: string, to: string) => string[];

/** Times two commands that change "old" to "new" and back, each in a folder of its own, which must end up alike. */
async function toAndFro(
  count: number,
  commands: Record<'ours' | 'peer', Command>,
): Promise<Record<'ours' | 'peer', number>> {
  const folders = { ours: folderWith(count), peer: folderWith(count) };
  const contender = (side: 'ours' | 'peer'): (() => Promise<string>) => {
    let [from, to] = ['old', 'new'];
    const script = ['sh', '-c', 'exec "$@" *', '-'];
    return () => {
      const command = commands[side](from, to);
      [from, to] = [to, from];
      return run([...script, ...command], { env, cwd: folders[side] });
    };
  };
  const ms = await race({ ours: contender('ours'), peer: contender('peer') }, 8);
  const contents = (folder: string): string =>
    readdirSync(folder)
      .sort()
      .map((name) => name + readFileSync(join(folder, name), 'utf8'))
      .join();
  assertAgree('the files', Object.values(folders).map(contents));
  return ms;
}

export async function benchCommand(): Promise<void> {
  const starts = await start();
  const rewrite = await toAndFro(5000, {
    ours: (from, to) => [...XYPCRE, 'replace', from, to, '--write'],
    peer: (from, to) => ['sd', from, to],
  });
  printTable('The command (median ms)', [
    COMPARISON,
    ...starts,
    await startBesideService('native', 1.8),
    await startBesideService('wasm', 2.3),
    compared('replace --write on 5,000 files', rewrite.ours, 'sd', rewrite.peer, 2),
  ]);
}
