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
  const files = distinctFiles(inputs);
  return flags.backup ? withoutBackups(files) : files;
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

/** A second `--backup` on `*` names the backups of the first, and they must keep their old content. */
function withoutBackups(files: Input[]): Input[] {
  const backups = backupsAmong(files.map(({ name }) => name));
  if (backups.size > 0)
    notify(
      `left alone, as --backup takes these for the backups of other files in this run: ${abbreviateList([...backups], SHOWN_BACKUPS).join(', ')}`,
    );
  return files.filter(({ name }) => !backups.has(name));
}
