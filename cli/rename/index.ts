import { applyChanges } from '../../core/rename/apply.js';
import { aFewOf } from '../../core/rename/few.js';
import { collectItems, type Collection } from '../../core/rename/items.js';
import { newNames, subjectOf, withCounterMark, type Numbering } from '../../core/rename/names.js';
import { planChanges, type Change } from '../../core/rename/plan.js';
import { engineOptions } from '../../core/settings/stored.js';
import { replacementHint } from '../../core/syntax/call-hints.js';
import { patternHints } from '../../core/syntax/hints.js';
import { stateFolder } from '../../protocol/discovery.js';
import { usageError, type Invocation } from '../arguments.js';
import { toCall } from '../call.js';
import { EXIT } from '../commands.js';
import { runAsJob } from '../job.js';
import { countOf } from '../output/counts.js';
import { notifyHint } from '../output/errors.js';
import { notify, tellPerson } from '../output/terminal.js';
import { pathsToRename } from './paths.js';
import { printPreview } from './preview.js';
import { replaceInNames } from './run-pattern.js';
import { inTurn, runToEnd } from './running.js';

const SHOWN_REPOSITORIES = 3;

export async function runRename(invocation: Invocation): Promise<number> {
  const { flags } = invocation;
  const call = toCall('pcrereplace', invocation);
  const { task, rest } = call;
  const numbering = numberingOf(invocation);
  const { paths, leftOut } = pathsToRename(rest, flags.null === true);
  const stem = flags.stem === true;

  let changes: Change[] = [];
  let unreadable: Collection['unreadable'] = [];
  const planned = await runAsJob(call, async (job) => {
    const { items, ...collected } = collectItems(paths, flags.recursive === true);
    job.working(items.length);
    const results = await replaceInNames(
      { ...task, replace: withCounterMark(task.replace, task.mode) },
      items.map((item) => subjectOf(item, stem)),
      engineOptions(call.settings),
      job,
    );
    changes = planChanges(stateFolder(), items, newNames(items, results, stem, numbering));
    ({ unreadable } = collected);
    leftOut.push(...collected.leftOut);
    return EXIT.success;
  });
  if (planned !== EXIT.success) return planned;

  printPreview(changes, flags);
  [replacementHint(task) ?? [], changes.length === 0 ? patternHints(task.pattern, task) : []]
    .flat()
    .forEach(notifyHint);
  if (leftOut.length > 0)
    notify(`left out, as a repository's own: ${aFewOf(leftOut, SHOWN_REPOSITORIES).join(', ')}`);
  for (const { path, problem } of unreadable) notify(`${path}: ${problem}`);
  const problems = unreadable.length + changes.filter(({ problem }) => problem).length;
  if (problems > 0) {
    notify(`${countOf(problems, 'problem')}, so nothing ${flags.write ? 'has been' : 'would be'} renamed`);
    return EXIT.error;
  }
  if (changes.length === 0) return tell('no name changes', EXIT.nothing);
  if (!flags.write)
    return tell(`${countOf(changes.length, 'name')} would change; add --write to do it`, EXIT.success);
  await inTurn(() =>
    runToEnd(applyChanges(stateFolder(), changes), 'interrupted; "xypcre undo" takes back what was renamed'),
  );
  return tell(`renamed ${countOf(changes.length, 'item')}; "xypcre undo" takes that back`, EXIT.success);
}

function tell(summary: string, status: number): number {
  tellPerson(summary);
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
