import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { builtinsFor, localPath } from '../test/support/xyplorer/builtins.js';
import { XyplorerWindow } from '../test/support/xyplorer/window.js';
import { printTable } from './measure.js';
import { withService } from './rig.js';

const CALLS = [
  ['pcrematch', 'a1 b22', '\\d+'],
  ['pcrereplace', 'a1 b22', '\\d+', '#'],
  ['pcretest', 'a1 b22', '\\d'],
  ['pcrequiet', 'match', 'a1 b22', '\\d+'],
];

/** The script lines that each call runs in the model of XYplorer, if its answer is there after one `wait`. */
async function linesOf(path: string, home: string): Promise<number[]> {
  const { writefile } = builtinsFor('kind');
  let answer = '';
  const window = new XyplorerWindow({
    reading: 'kind',
    include: readFileSync(path, 'utf8'),
    root: home,
    variables: { XYPCRE_HOME: home },
    builtins: {
      writefile(...args) {
        if (args[0]?.endsWith('.req')) answer = localPath(args[0]).replace(/req$/, 'ready');
        return writefile?.(...args);
      },
      async wait() {
        while (!existsSync(answer)) await sleep(1);
      },
    },
  });
  const counts: number[] = [];
  for (const [name = '', ...args] of CALLS) {
    const script = window.load("INCLUDE 'xypcre.xyi';");
    if (!/^(?:1|a#)/.test(await script.call(name, args))) throw new Error(`${name} has failed`);
    counts.push(script.linesRun);
  }
  return counts;
}

export function benchInclude(): Promise<void> {
  return withService(async ({ home }) => {
    const now = await linesOf('dist/xyplorer/xypcre.xyi', home);
    const released = await linesOf('test/fixtures/xypcre-2.1.0.xyi', home);
    printTable('Script lines of a call of the include (target: 0.5)', [
      ['function', 'lines', 'in 2.1.0', 'ratio'],
      ...CALLS.map(([name = ''], at) => [
        name,
        now[at] ?? 0,
        released[at] ?? 0,
        (now[at] ?? 0) / (released[at] ?? 0),
      ]),
    ]);
  });
}
