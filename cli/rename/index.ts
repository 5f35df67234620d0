import { lstatSync } from 'node:fs';
import { applyChanges } from '../../core/rename/apply/apply.js';
import { pathIn } from '../../core/rename/folder.js';
import { historyVersion, listJournals } from '../../core/rename/journal/history.js';
import { moveLogWriter } from '../../core/rename/journal/move-log.js';
import { Fields } from '../../core/rename/planning/fields.js';
import { collectItems, type Collection } from '../../core/rename/planning/items.js';
import { subjectOf } from '../../core/rename/planning/names.js';
import { chooseItems, Naming } from '../../core/rename/planning/naming.js';
import { markProblems, type NameChange } from '../../core/rename/planning/plan.js';
import { abbreviateList } from '../../core/text/abbreviate-list.js';
import { stateFolder } from '../../protocol/discovery.js';
import type { Invocation } from '../arguments.js';
import { toCall } from '../call.js';
import { EXIT } from '../commands.js';
import { giveHints, hintAtQuotes, noteIfNoFolder } from '../hints.js';
import { runAsJob } from '../job.js';
import { checkForLostReplacement } from '../lost-replacement.js';
import { countOf } from '../output/counts.js';
import { notify, notifyIfTerminal } from '../output/terminal.js';
import { renameOptions } from './options.js';
import { pathsToRename } from './paths.js';
import { printPreview } from './preview.js';
import { replaceInNames } from './run-pattern.js';
import { underRenameLock, runInSlices, runUntilSignal } from './running.js';

const SHOWN_REPOSITORIES = 3;
const NAMES_FOR_HINTS = 2000;

/** When the folders were read, and the version of the rename history at that time. */
interface ReadStamp {
  time: number;
  history: string;
}

export async function runRename(invocation: Invocation): Promise<number> {
  const { flags } = invocation;
  const call = toCall('pcrereplace', invocation);
  const { task, rest } = call;
  const fields = new Fields(task.replace, task.mode);
  const options = renameOptions(invocation, fields);
  checkForLostReplacement(invocation, call);
  const { paths, leftOut } = pathsToRename(rest, flags.null === true);

  const filter =
    invocation.nameRules.length > 0 ? (await import('../folders.js')).filterOf(invocation) : undefined;
  noteIfNoFolder(invocation, rest.length > 0 ? paths : []);
  const read = { time: Date.now(), history: flags.write ? historyVersion(stateFolder()) : '' };
  let changes: NameChange[] = [];
  let subjects: string[] = [];
  let unreadable: Collection['unreadable'] = [];
  const planned = await runAsJob(call, async (job) => {
    const collected = await runInSlices(collectItems(paths, { recursive: flags.recursive === true, filter }));
    const items = await runInSlices(chooseItems(collected.items, options));
    subjects = items.map((item) => subjectOf(item, flags.stem === true));
    const results = await replaceInNames({ ...task, replace: fields.replace }, subjects, call.settings, job);
    changes = await runInSlices(new Naming(fields, options).changesOf(items, results));
    await runInSlices(markProblems(stateFolder(), changes));
    ({ unreadable } = collected);
    leftOut.push(...collected.leftOut);
    return EXIT.success;
  });
  hintAtQuotes(call, changes.length > 0);
  if (planned !== EXIT.success) return planned;

  printPreview(changes, flags);
  const outcome = changes.length > 0 ? 'matched' : 'unmatched';
  giveHints(call, { outcome, isRename: true }, subjects.slice(0, NAMES_FOR_HINTS));
  if (leftOut.length > 0)
    notify(`left out, as a repository's own: ${abbreviateList(leftOut, SHOWN_REPOSITORIES).join(', ')}`);
  for (const { path, problem } of unreadable) notify(`${path}: ${problem}`);
  const problems = unreadable.length + changes.filter(({ problem }) => problem).length;
  if (problems > 0) {
    notify(`${countOf(problems, 'problem')}, so nothing ${flags.write ? 'has been' : 'would be'} renamed`);
    return EXIT.error;
  }
  if (changes.length === 0) return finishWith('no name changes', EXIT.nothing);
  if (!flags.write)
    return finishWith(`${countOf(changes.length, 'name')} would change; add --write to do it`, EXIT.success);
  return underRenameLock(() => {
    refuseIfRenamedMeanwhile(changes, read);
    return apply(changes);
  });
}

async function apply(changes: NameChange[]): Promise<number> {
  const home = stateFolder();
  const [before] = listJournals(home);
  const ending = await runUntilSignal(applyChanges(home, changes, moveLogWriter(home)));
  if ('result' in ending)
    return finishWith(
      `renamed ${countOf(changes.length, 'item')}; "xypcre undo" takes that back`,
      EXIT.success,
    );
  // A rename that failed and was rolled back leaves no journal. Do not advise an undo then: it would take back an older
  // rename.
  const hasJournal = listJournals(home)[0]?.id !== before?.id;
  notify(
    `interrupted; ${hasJournal ? '"xypcre undo" takes back what was renamed' : 'nothing has been renamed'}`,
  );
  return ending.signalStatus;
}

/**
 * Another rename or undo may have run since the folders were read, and given one of these names to a different file.
 * That shows in the file's ctime.
 */
function refuseIfRenamedMeanwhile(changes: NameChange[], { time, history }: ReadStamp): void {
  if (historyVersion(stateFolder()) === history) return;
  for (const { item } of changes) {
    const stats = lstatSync(pathIn(item.folder.path, item.name), { throwIfNoEntry: false });
    if (!stats || stats.ctimeMs >= time)
      throw new Error(
        `${item.prefix}${item.name} has changed while another rename or undo ran; nothing has been renamed`,
      );
  }
}

function finishWith(summary: string, status: number): number {
  notifyIfTerminal(summary);
  return status;
}
