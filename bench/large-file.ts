import { assertAgree, geometricMean, printTable, race, run } from './measure.js';
import { scratchFolder, XYPCRE } from './rig.js';

/** None crosses a line or depends on Unicode, so that tools that go line by line must agree. */
const PATTERNS = {
  literal: 'which',
  class: '[A-Z][a-z]+',
  'class, dense': '[a-z]+',
  lookaround: '(?<=the )\\w+',
  backreference: '\\b(\\w+) \\1\\b',
};

export async function benchLargeFile(file: string): Promise<void> {
  const XYPCRE_HOME = scratchFolder();
  const rows: (string | number)[][] = [];
  const ratios = { native: [] as number[], wasm: [] as number[] };
  for (const [kind, pattern] of Object.entries(PATTERNS)) {
    const outputs: string[] = [];
    const contender = (command: string[], XYPCRE_ENGINE?: string) => async () =>
      outputs.push(await run([...command, file], { env: { XYPCRE_HOME, XYPCRE_ENGINE } }));
    const ms = await race(
      {
        native: contender([...XYPCRE, 'match', pattern], 'native'),
        jit: contender(['pcre2grep', '-uo', pattern]),
        rg: contender(['rg', '-oP', '--no-unicode', '--no-config', pattern]),
        perl: contender(['perl', '-ne', `print "$&\\n" while /${pattern}/g`]),
        wasm: contender([...XYPCRE, 'match', pattern], 'wasm'),
        noJit: contender(['pcre2grep', '--no-jit', '-uo', pattern]),
      },
      5,
    );
    assertAgree(pattern, outputs);
    ratios.native.push(ms.native / ms.jit);
    ratios.wasm.push(ms.wasm / ms.noJit);
    rows.push([
      kind,
      ms.native,
      ms.jit,
      ms.native / ms.jit,
      ms.rg,
      ms.perl,
      ms.wasm,
      ms.noJit,
      ms.wasm / ms.noJit,
    ]);
  }
  printTable('xypcre match on 48 MB (median ms; targets: native 1.3, wasm 5)', [
    ['pattern', 'native', 'pcre2grep', 'ratio', 'rg -oP', 'perl', 'wasm', '--no-jit', 'ratio'],
    ...rows,
    ['geometric mean', '', '', geometricMean(ratios.native), '', '', '', '', geometricMean(ratios.wasm)],
  ]);
}
