import type { Input, Plan } from '../../../core/run/plan.js';
import { now } from '../../../core/runtime/clock.js';
import { abbreviateList } from '../../../core/text/abbreviate-list.js';
import type { Invocation } from '../../arguments.js';
import { noteIfNoFolder } from '../../hints.js';
import type { CommandJob } from '../../job.js';
import { countOf } from '../../output/counts.js';
import { notify, showStatus } from '../../output/terminal.js';
import type { Effects } from '../effects/effects.js';
import { backupsAmong, distinctFiles } from './distinct-files.js';

const SHOWN_BACKUPS = 3;
const SHOW_PROGRESS_AFTER_MS = 1000;

interface Context {
  invocation: Invocation;
  job: CommandJob;
  effects: Effects;
}

/** The files that a plan is to read: those that were named, and under `-r` those in the folders. */
export async function listInputs(
  paths: string[],
  action: Plan['action'],
  context: Context,
): Promise<Input[]> {
  const { flags } = context.invocation;
  const inputs = flags.recursive ? await searchFolders(paths, context) : paths.map((name) => ({ name }));
  if (action !== 'write' && action !== 'diff') return inputs;
  return withoutBackups(distinctFiles(inputs), flags.backup === true);
}

async function searchFolders(paths: string[], { invocation, job, effects }: Context): Promise<Input[]> {
  noteIfNoFolder(invocation, paths);
  job.start();
  const { findFiles } = await import('../../folders.js');
  return findFiles(paths, invocation, {
    onProgress(files) {
      job.throwIfEnded();
      job.working(0);
      if (now() > SHOW_PROGRESS_AFTER_MS) showStatus(`found ${countOf(files, 'file')}`);
    },
    onPassedOver: () => effects.passedOver.hiddenOrIgnored++,
    onFailure: (message) => effects.fail(message),
  });
}

/**
 * An earlier run's backups must keep their old content. `-r` finds them, and a second `--backup` on `*` names them. One
 * that is named without `--backup` is meant to be rewritten.
 */
function withoutBackups(files: Input[], makesBackups: boolean): Input[] {
  const suspects = files.filter(({ name, isFound }) => makesBackups || (isFound && /\.bak$/i.test(name)));
  if (suspects.length === 0) return files;
  const backups = backupsAmong(files.map(({ name }) => name));
  const left = new Set(suspects.map(({ name }) => name).filter((name) => backups.has(name)));
  if (left.size > 0)
    notify(
      `left alone, as these seem to be the backups of other files in this run: ${abbreviateList([...left], SHOWN_BACKUPS).join(', ')}`,
    );
  return files.filter(({ name }) => !left.has(name));
}
