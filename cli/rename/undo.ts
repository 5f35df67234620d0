import { reportedMessage } from '../../core/log/log.js';
import { listJournals, type JournalFile } from '../../core/rename/journal/history.js';
import { moveLogWriter } from '../../core/rename/journal/move-log.js';
import { dateWriter } from '../../core/rename/planning/date-format.js';
import { forgetRename } from '../../core/rename/undo/forget.js';
import { summarize } from '../../core/rename/undo/summary.js';
import { undoRename } from '../../core/rename/undo/undo.js';
import { abbreviateList } from '../../core/text/abbreviate-list.js';
import { printable } from '../../core/text/printable.js';
import type { RenameSummary } from '../../protocol/bridge.js';
import { stateFolder } from '../../protocol/discovery.js';
import { expectOperands, usageError, type Invocation } from '../arguments.js';
import { EXIT } from '../commands.js';
import { countOf } from '../output/counts.js';
import { columns, notify, print, notifyIfTerminal } from '../output/terminal.js';
import { underRenameLock, runUntilSignal } from './running.js';

const SHOWN_PROBLEMS = 20;
const SHOWN_FOLDERS = 2;

const formatTime = dateWriter('YYYY-MM-DD hh:mm:ss');

export async function runUndo(invocation: Invocation): Promise<number> {
  const { list, forget, json } = invocation.flags;
  expectOperands(invocation, 0, 0);
  if (json && !list) throw usageError('--json needs --list', 'undo');
  if (list) return listRenames(json === true);
  const act = (): number | Promise<number> => {
    const [newest] = listJournals(stateFolder());
    if (newest) return forget ? forgetNewest(newest) : undo(newest);
    notify(`there is no rename to ${forget ? 'forget' : 'undo'}`);
    return EXIT.nothing;
  };
  return listJournals(stateFolder()).length > 0 ? underRenameLock(act) : act();
}

async function undo(file: JournalFile): Promise<number> {
  const rename = summarize(file);
  const ending = await runUntilSignal(undoRename(file, moveLogWriter(stateFolder())));
  // If the signal came after the last step, the journal is gone. Do not advise another undo then: it would take back an
  // older rename.
  if ('signalStatus' in ending && listJournals(stateFolder())[0]?.id === file.id) {
    notify('interrupted; "xypcre undo" goes on from here');
    return ending.signalStatus;
  }
  const { restored, problems } =
    'result' in ending ? ending.result : { restored: rename.items, problems: [] };
  const outcome = `gave ${countOf(restored, 'item')} the old name back`;
  if (problems.length === 0) {
    notify(`finished undoing ${describeRename(rename)}: ${outcome} (${describeReversal(rename)})`);
    return EXIT.success;
  }
  abbreviateList(problems, SHOWN_PROBLEMS).forEach(notify);
  notify(
    `could not undo all of ${describeRename(rename)}: ${outcome}; "xypcre undo" tries the rest again, and "xypcre undo --forget" gives up on it`,
  );
  return EXIT.error;
}

/** The newest rename may be an old one, or in another folder, so the user is always told which it is. */
function describeRename({ time, folders }: RenameSummary): string {
  const place = folders.length > 0 ? ` in ${abbreviateList(folders, SHOWN_FOLDERS).join(', ')}` : '';
  return `the rename of ${formatTime(new Date(time))}${place}`;
}

function describeReversal({ examples, items }: RenameSummary): string {
  const moves = examples.map(({ from, to }) => `${to} -> ${from}`);
  return abbreviateList(moves, moves.length, items).join(', ') || 'none had been renamed yet';
}

function forgetNewest(file: JournalFile): number {
  forgetRename(file).forEach(notify);
  notifyIfTerminal('forgot the newest rename; its items keep the names that they have now');
  return EXIT.success;
}

/** Lists the journals. One that cannot be read is reported, and the others are still listed. */
function listRenames(json: boolean): number {
  const files = listJournals(stateFolder());
  const renames = files.flatMap((file) => {
    try {
      return summarize(file);
    } catch (error) {
      notify(reportedMessage(error));
      return [];
    }
  });
  print(json ? renames.map(asJson).join('') : columns(renames.map(asRow)));
  if (files.length > 0) return renames.length < files.length ? EXIT.error : EXIT.success;
  notifyIfTerminal('there is no rename to undo');
  return EXIT.nothing;
}

function asJson({ time, items, folders }: RenameSummary): string {
  return `${JSON.stringify({ time, items, folders })}\n`;
}

function asRow({ time, items, folders, examples: [example] }: RenameSummary): string[] {
  return [
    formatTime(new Date(time)),
    countOf(items, 'item'),
    printable(abbreviateList(folders, SHOWN_FOLDERS).join(', ')),
    example ? printable(`${example.from} -> ${example.to}${items > 1 ? ', ...' : ''}`) : '',
  ];
}
