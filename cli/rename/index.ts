import { now } from '../../core/clock.js';
import { decodeKeepingStrays } from '../../core/files/stray-bytes.js';
import { STANDARD_INPUT } from '../../core/files/text-input.js';
import { OneTaskWorker } from '../../core/jobs/one-task-worker.js';
import { applyChanges } from '../../core/rename/apply.js';
import { collectItems, type Collection } from '../../core/rename/items.js';
import { Journal } from '../../core/rename/journal.js';
import { newNames, subjectOf, withCounterMark, type Numbering } from '../../core/rename/names.js';
import { planChanges, type Change } from '../../core/rename/plan.js';
import { undoJournal } from '../../core/rename/undo.js';
import { engineOptions } from '../../core/settings/stored.js';
import { replacementHint } from '../../core/syntax/call-hints.js';
import { patternHints } from '../../core/syntax/hints.js';
import { stateFolder } from '../../protocol/discovery.js';
import type { Steps } from '../../protocol/steps.js';
import { expectOperands, usageError, type Invocation } from '../arguments.js';
import { toCall } from '../call.js';
import { EXIT } from '../commands.js';
import { runAsJob } from '../job.js';
import { countOf } from '../output/counts.js';
import { notifyHint } from '../output/errors.js';
import { isTerminal, notify } from '../output/terminal.js';
import { withBytesOf } from '../read-subject.js';
import { onSignal } from '../signals.js';
import { expandWildcards } from '../wildcards.js';
import { printPreview } from './preview.js';

/** `rename` and `undo`. */

const SIGNAL_CHECK_MS = 20;

export async function runRename(invocation: Invocation): Promise<number> {
  const { flags } = invocation;
  const call = toCall('pcrereplace', invocation);
  const { task, rest } = call;
  const numbering = numberingOf(invocation);
  const paths = rest.length > 0 ? expandWildcards(rest) : readPaths(flags.null === true);
  const stem = flags.stem === true;

  let changes: Change[] = [];
  let unreadable: Collection['unreadable'] = [];
  const planned = await runAsJob(call, async (job) => {
    const worker = new OneTaskWorker(engineOptions(call.settings));
    job.defer(() => worker.kill());
    const { items, ...collected } = collectItems(paths, flags.recursive === true);
    job.working(items.length);
    const results = await worker.run(
      { ...task, replace: withCounterMark(task.replace, task.mode) },
      items.map((item) => subjectOf(item, stem)),
    );
    changes = planChanges(items, newNames(items, results as string[], stem, numbering));
    ({ unreadable } = collected);
    return EXIT.success;
  });
  if (planned !== EXIT.success) return planned;

  printPreview(changes, flags);
  [replacementHint(task) ?? [], changes.length === 0 ? patternHints(task.pattern, task) : []]
    .flat()
    .forEach(notifyHint);
  for (const { path, problem } of unreadable) notify(`${path}: ${problem}`);
  const problems = unreadable.length + changes.filter(({ problem }) => problem).length;
  if (problems > 0) {
    notify(`${countOf(problems, 'problem')}, so nothing ${flags.write ? 'has been' : 'would be'} renamed`);
    return EXIT.error;
  }
  if (changes.length === 0) return tell('no name changes', EXIT.nothing);
  if (!flags.write)
    return tell(`${countOf(changes.length, 'name')} would change; add --write to do it`, EXIT.success);
  await runToEnd(
    applyChanges(stateFolder(), changes),
    'interrupted; "xypcre undo" takes back what was renamed',
  );
  return tell(`renamed ${countOf(changes.length, 'item')}; "xypcre undo" takes that back`, EXIT.success);
}

export async function runUndo(invocation: Invocation): Promise<number> {
  expectOperands(invocation, 0, 0);
  const journal = Journal.latest(stateFolder());
  if (!journal) {
    notify('there is no rename to undo');
    return EXIT.nothing;
  }
  const { restored, problems, canRetry } = await runToEnd(
    undoJournal(journal),
    'interrupted; "xypcre undo" goes on from here',
  );
  problems.forEach(notify);
  if (problems.length === 0) return tell(`gave ${countOf(restored, 'item')} the old name back`, EXIT.success);
  notify(
    `gave ${countOf(restored, 'item')} the old name back; the next undo ${canRetry ? 'tries the rest again' : 'takes the rename before this one'}`,
  );
  return EXIT.error;
}

/** A summary is for a person. A script has the exit status. */
function tell(summary: string, status: number): number {
  if (isTerminal(2)) notify(summary);
  return status;
}

function numberingOf({ flags }: Invocation): Numbering {
  const read = (name: 'start' | 'step' | 'pad', usual: number, form: RegExp): number => {
    const typed = flags[name];
    if (typed !== undefined && !form.test(typed))
      throw usageError(`--${name} must be a whole number${name === 'pad' ? ' from 0 to 99' : ''}`, 'rename');
    return typed === undefined ? usual : Number(typed);
  };
  return {
    start: read('start', 1, /^-?\d{1,12}$/),
    step: read('step', 1, /^-?\d{1,9}$/),
    pad: read('pad', 0, /^\d\d?$/),
  };
}

/** Names are bytes, not text in some encoding to be guessed. Only PowerShell's byte-order marks are heeded. */
function readPaths(nulEnded: boolean): string[] {
  const text = withBytesOf(STANDARD_INPUT, (bytes) =>
    bytes[0] === 0xff && bytes[1] === 0xfe ? bytes.toString('utf16le') : decodeKeepingStrays(bytes),
  );
  return text
    .replace(/^\ufeff/, '')
    .split(nulEnded ? '\0' : /\r?\n/)
    .filter((path) => path !== '');
}

/** Runs steps, and between them gives a signal the chance to end the command. */
async function runToEnd<Result>(steps: Steps<Result>, ifInterrupted: string): Promise<Result> {
  onSignal((status) => {
    notify(ifInterrupted);
    process.exit(status);
  });
  for (let checked = now(); ;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (now() - checked < SIGNAL_CHECK_MS) continue;
    await new Promise(setImmediate);
    checked = now();
  }
}
