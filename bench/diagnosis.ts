import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Diagnosis } from '../protocol/contract.js';
import { printTable, race, type Row } from './measure.js';
import { scratchFolder, XYPCRE } from './rig.js';

const LENGTH = 10_000_000;

/** The whole command, with its start and the reading of the file. */
async function diagnose(engine: string, pattern: string, path: string): Promise<Diagnosis> {
  const [node = '', ...args] = XYPCRE;
  const env = { ...process.env, XYPCRE_HOME: scratchFolder(), XYPCRE_ENGINE: engine };
  const { stdout } = await promisify(execFile)(node, [...args, 'diagnose', pattern, path, '--json'], { env });
  return JSON.parse(stdout) as Diagnosis;
}

export async function benchDiagnosis(text: string): Promise<void> {
  const filled = (piece: string): string => piece.repeat(Math.ceil(LENGTH / piece.length));
  const cases: [what: string, pattern: string, subject: string][] = [
    ['prose', '\\w+', filled(text)],
    ['prose, then a slow line', '(?m)^#(\\w+\\s?)*$', `${filled(text)}\n#${'a'.repeat(40)}!`],
    ['spaces', '\\s+$', `${filled(' ')}x`],
    ['one line', '.+? -- ', `${filled('some text ')}\nx -- y`],
    ['an open comment', '/\\*\\*([\\s\\S])*?\\*/', `/** ${filled('x')}/`],
  ];
  const rows: Row[] = [];
  for (const [what, pattern, subject] of cases) {
    const path = join(scratchFolder(), 'subject');
    writeFileSync(path, subject);
    const found: Record<string, string> = {};
    const on = (engine: string) => async (): Promise<void> => {
      const { cause, suggestion } = await diagnose(engine, pattern, path);
      found[engine] = cause + (suggestion === null ? '' : ', cured');
    };
    const ms = await race({ native: on('native'), wasm: on('wasm') }, 3);
    rows.push([`${pattern} on ${what}`, ms.native, found.native ?? '', ms.wasm, found.wasm ?? '']);
  }
  printTable('diagnose on 10 MB (median ms; target: 5000)', [
    ['work', 'native', 'cause', 'wasm', 'cause'],
    ...rows,
  ]);
}
