import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { eachMapping, TraceMap } from '@jridgewell/trace-mapping';
import { columns } from '../cli/output/terminal.js';
import { groupBy } from '../core/runtime/group-by.js';
import { ensureBuild } from './ensure-build.js';

/**
 * `npm run coverage`: runs vitest with the arguments given, and reports which lines of the source ran. Vitest sees
 * only its own process, so V8's counts for the bundles that the tests start are mapped back and added.
 */

const FOLDER = resolve('.cache/coverage');
const PROCESSES = join(FOLDER, 'processes');

/** For each source file: its lines that hold a statement, and whether each has run. */
type Lines = Map<string, Map<number, boolean>>;

interface VitestFile {
  statementMap: Record<string, { start: { line: number } }>;
  s: Record<string, number>;
}

interface V8Script {
  url: string;
  functions: { ranges: { startOffset: number; endOffset: number; count: number }[] }[];
}

function readJson<Value>(path: string): Value {
  return JSON.parse(readFileSync(path, 'utf8')) as Value;
}

function linesRunInVitest(): Lines {
  const files = readJson<Record<string, VitestFile>>(join(FOLDER, 'in-process/coverage-final.json'));
  return new Map(
    Object.entries(files).map(([path, { statementMap, s: counts }]) => {
      const lines = new Map<number, boolean>();
      for (const [id, { start }] of Object.entries(statementMap))
        lines.set(start.line, lines.get(start.line) === true || (counts[id] ?? 0) > 0);
      return [path, lines];
    }),
  );
}

/** For each bundle: a byte for each character of its code, which is 1 if any process ran it. */
function codeRunInProcesses(): Map<string, Uint8Array> {
  const bundles = new Map<string, Uint8Array>();
  const scripts = function* (): Generator<V8Script> {
    for (const name of existsSync(PROCESSES) ? readdirSync(PROCESSES) : []) {
      try {
        yield* readJson<{ result: V8Script[] }>(join(PROCESSES, name)).result;
      } catch {
        // The process was killed while it wrote its counts.
      }
    }
  };
  for (const { url, functions } of scripts()) {
    const path = url.startsWith('file:') ? fileURLToPath(url) : url;
    if (dirname(path) !== resolve('dist') || !existsSync(`${path}.map`)) continue;
    const all = bundles.get(path) ?? new Uint8Array(readFileSync(path, 'utf8').length);
    // Ranges come from the outside in, so an inner one overrides the one around it.
    const own = new Uint8Array(all.length);
    for (const { startOffset, endOffset, count } of functions.flatMap(({ ranges }) => ranges))
      own.fill(Number(count > 0), startOffset, endOffset);
    bundles.set(
      path,
      all.map((ran, at) => ran | (own[at] ?? 0)),
    );
  }
  return bundles;
}

function addBundle(lines: Lines, bundle: string, ran: Uint8Array): void {
  const lineStarts = [
    0,
    ...Array.from(readFileSync(bundle, 'utf8').matchAll(/\n/g), ({ index }) => index + 1),
  ];
  eachMapping(new TraceMap(readFileSync(`${bundle}.map`, 'utf8')), (mapping) => {
    const { source, originalLine, generatedLine, generatedColumn } = mapping;
    if (source === null || !ran[(lineStarts[generatedLine - 1] ?? 0) + generatedColumn]) return;
    const file = lines.get(resolve('dist', source));
    if (file?.has(originalLine)) file.set(originalLine, true);
  });
}

function report(lines: Lines): void {
  const records = [...lines].map(([path, own]) => {
    const counts = [...own].map(([line, ran]) => `DA:${line},${Number(ran)}\n`);
    return `SF:${relative('.', path)}\n${counts.join('')}end_of_record\n`;
  });
  writeFileSync(join(FOLDER, 'lcov.info'), records.join(''));

  const rows = [...groupBy([...lines], ([path]) => relative('.', dirname(path)))].map(([folder, files]) => {
    const all = files.flatMap(([, own]) => [...own.values()]);
    const ran = all.filter(Boolean).length;
    return [folder, `${ran} of ${all.length}`, `${Math.floor((100 * ran) / Math.max(all.length, 1))}%`];
  });
  console.log(`\n${columns([['Folder', 'Lines run', ''], ...rows.sort()])}`);
  console.log(
    `Each line is in ${relative('.', FOLDER)}/lcov.info. Code that runs in a page is not measured.`,
  );
}

ensureBuild();
rmSync(FOLDER, { recursive: true, force: true });
const hook = `--require ${JSON.stringify(resolve('test/support/coverage-hook.cjs'))}`;
const { status } = spawnSync(
  process.execPath,
  ['node_modules/vitest/vitest.mjs', 'run', '--coverage', ...process.argv.slice(2)],
  { stdio: 'inherit', env: { ...process.env, XYPCRE_COVERAGE: PROCESSES, NODE_OPTIONS: hook } },
);
const lines = linesRunInVitest();
for (const [bundle, ran] of codeRunInProcesses()) addBundle(lines, bundle, ran);
report(lines);
process.exit(status ?? 1);
