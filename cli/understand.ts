import { check, diagnose } from '../core/advice/diagnosis/diagnose.js';
import { explain } from '../core/advice/explanation/explain.js';
import { patternOptionsOf } from '../core/functions/task.js';
import { Engine } from '../core/pcre/engine.js';
import { engineOptions } from '../core/settings/stored.js';
import { printable } from '../core/text/printable.js';
import type { Diagnosis } from '../protocol/contract.js';
import { inputFiles, type Invocation } from './arguments.js';
import { toCall } from './call.js';
import { EXIT } from './commands.js';
import { runAsJob } from './job.js';
import { countOf } from './output/counts.js';
import { underlined } from './output/errors.js';
import { columns, print } from './output/terminal.js';
import { readSubject } from './read-subject.js';

/** The commands `explain`, `diagnose` and `check`. */

const MAX_INDENT = 12;
const NONE_FOUND =
  'Found no short text on which PCRE2 gives up. There may still be one, and a long text may still be slow.\n';

export function runExplain(invocation: Invocation): number {
  const { task, settings } = toCall('explain', invocation, 0);
  const explanation = explain(Engine.open(engineOptions(settings)), task.pattern, task);
  if (invocation.flags.json) return printJson(explanation);

  const rows = explanation.parts.map(({ start, end, depth, kind, text }) => [
    '  '.repeat(Math.min(depth, MAX_INDENT)) + printable(task.pattern.slice(start, end)),
    printable(kind === 'error' ? `error: ${text}` : text),
  ]);
  print(columns(rows));
  const { error } = explanation;
  if (error)
    print(
      `\nThe pattern is not valid: ${printable(error.message)}\n${underlined(task.pattern, error.offset, error.offset)}`,
    );
  for (const { message, fix } of explanation.hints)
    print(`\n${printable(message)}\n${fix === undefined ? '' : `Try: ${printable(fix)}\n`}`);
  return EXIT.success;
}

/** A diagnosis limits all of its own work and cannot hang, so it needs no worker. */
export function runDiagnose(invocation: Invocation): Promise<number> {
  const call = toCall('diagnose', invocation, 1);
  const { task, settings, rest } = call;
  const [path] = inputFiles(invocation, rest);
  const subject =
    path === undefined ? (invocation.flags.string ?? '') : readSubject(path, invocation.flags.encoding);
  return runAsJob(call, async (job) => {
    job.working(subject.length);
    const engine = Engine.open(engineOptions(settings));
    const diagnosis = await diagnose({
      engine,
      pattern: task.pattern,
      options: patternOptionsOf(task),
      subject,
    });
    if (invocation.flags.json) return printJson(diagnosis);
    print(describe(diagnosis, task.pattern, subject));
    return EXIT.success;
  });
}

export function runCheck(invocation: Invocation): Promise<number> {
  const call = toCall('check', invocation, 0);
  const { task, settings } = call;
  return runAsJob(call, async (job) => {
    job.working(0);
    const engine = Engine.open(engineOptions(settings));
    const found = await check({ engine, pattern: task.pattern, options: patternOptionsOf(task) });
    const { string, diagnosis } = found;
    if (invocation.flags.json) printJson(found);
    else if (string === null || diagnosis === null) print(NONE_FOUND);
    else
      print(
        `PCRE2 gives up on this text, of ${countOf(string.length, 'character')}:\n  ${printable(JSON.stringify(string))}\n\n${describe(diagnosis, task.pattern, string)}`,
      );
    return string === null ? EXIT.success : EXIT.nothing;
  });
}

function printJson(value: unknown): number {
  print(`${JSON.stringify(value)}\n`);
  return EXIT.success;
}

function describe(
  { message, hotspot, at, until, suggestion, checked, matched }: Diagnosis,
  pattern: string,
  subject: string,
): string {
  if (!hotspot || at === null) return `${message}\n`;
  const linesBefore = subject.slice(0, at).split('\n');
  const place = `line ${linesBefore.length}, column ${(linesBefore.at(-1)?.length ?? 0) + 1}`;
  const advice =
    suggestion === null
      ? []
      : `Try:\n  ${printable(suggestion)}\nIt has the same matches, and finished on this text. PCRE2 compared the two on ${countOf(checked, 'short text')}, of which ${matched} match.\n`;
  return [
    `${printable(message)}\n${underlined(pattern, hotspot.start, hotspot.end)}`,
    `The time goes at ${place}:\n${underlined(subject, at, until ?? at)}`,
    advice,
  ]
    .flat()
    .join('\n');
}
