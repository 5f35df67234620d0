import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { printTable, race, run } from './measure.js';
import { folderWith, scratchFolder, withService, XYPCRE } from './rig.js';

/** Work in which a careless step would make the time grow with the square of the input. */

type Prepare = (times: number) => () => Promise<unknown>;

const env = { XYPCRE_HOME: scratchFolder() };

function onText(args: string[], piece: string, bytes: number): Prepare {
  return (times) => {
    const path = join(scratchFolder(), 'text');
    writeFileSync(path, piece.repeat((times * bytes) / Buffer.byteLength(piece)));
    return () => run([...XYPCRE, ...args, path], { env });
  };
}

const onFiles: Prepare = (times) => {
  const cwd = folderWith(times * 500);
  const command = [...XYPCRE, 'replace', '^(old|new)', '$1$1', '--max', '1', '--write', ...readdirSync(cwd)];
  return () => run(command, { env, cwd });
};

export async function benchHardCases(): Promise<void> {
  await withService(async ({ client }) => {
    const cases: Record<string, Prepare> = {
      "replace '\\n' ' ' --diff, 220 KB": onText(
        ['replace', '\\n', ' ', '--diff'],
        'a short line\n',
        220_000,
      ),
      "match '(?i)q(?>u|a)', 2 MB": onText(['match', '(?i)q(?>u|a)'], 'the quick brown fox\n', 2e6),
      "locate '(?s)(?=(.*))a', 10,000 characters": (times) => {
        const string = 'a語'.repeat(times * 5000);
        return () => client.call('locate', { string, pattern: '(?s)(?=(.*))a', limit: 1e5 });
      },
      'replace --write, 500 files': onFiles,
    };
    const rows = [];
    for (const [name, prepare] of Object.entries(cases)) {
      const { small, large } = await race({ small: prepare(1), large: prepare(10) }, 5);
      rows.push([name, small, large, large / small]);
    }
    printTable('Hard cases (median ms; target: 12 times)', [
      ['work', 'once', 'ten times', 'growth'],
      ...rows,
    ]);
  });
}
