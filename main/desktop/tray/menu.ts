import { app, clipboard, type MenuItemConstructorOptions as Item } from 'electron';
import { STARTERS } from '../../../core/text/starters.js';
import type { SavedPattern } from '../../../protocol/contract.js';
import type { ServiceJob } from '../../jobs/job.js';
import type { Service } from '../../service.js';
import { whoOf } from '../jobs/job-row.js';
import type { QuickMatch } from '../match/quick-match.js';
import type { Updater } from '../updates/updater.js';
import type { MainWindow } from '../windows/main-window.js';
import type { Notices } from '../windows/notices.js';
import type { ClipboardRun } from './clipboard-run.js';

const LABEL_LENGTH = 48;
const MENU_JOBS = 12;
const SEPARATOR: Item = { type: 'separator' };

export interface TrayParts {
  service: Service;
  window: MainWindow;
  quickMatch: QuickMatch;
  updater: Updater;
  clipboardRun: ClipboardRun;
  notices: Notices;
}

/** A user's text as a menu shows it: on one line, and with no `&` taken for a mnemonic. */
function asLabel(text: string): string {
  const characters = Array.from(text.slice(0, 2 * LABEL_LENGTH + 1).replace(/\p{Cc}/gu, ' '));
  const shortened =
    characters.slice(0, LABEL_LENGTH).join('') + (characters.length > LABEL_LENGTH ? '…' : '');
  return shortened.replaceAll('&', '&&');
}

function updateItem(updater: Updater): Item {
  const { phase, percent = 0 } = updater.state;
  switch (phase) {
    case 'checking':
      return { label: 'Checking for updates…', enabled: false };
    case 'downloading':
      return { label: `Downloading the update: ${10 * Math.floor(percent / 10)}%`, enabled: false };
    case 'ready':
      return { label: 'Restart to update', click: () => updater.restartWhenIdle() };
    case 'restarting':
      return { label: 'Restarting when the jobs have ended…', enabled: false };
    default:
      return { label: 'Check for updates', click: () => void updater.checkAndTell() };
  }
}

/** The saved patterns, and then the starters for text. */
function clipboardItems({ service, clipboardRun }: TrayParts): Item[] {
  const itemOf = (saved: SavedPattern): Item => ({
    label: asLabel(saved.name) + (saved.shortcut ? ` (${asLabel(saved.shortcut)})` : ''),
    // The menu is rebuilt only when it looks different, so a saved pattern is looked up at the click.
    click: () =>
      void clipboardRun.run(service.patterns.list.find(({ name }) => name === saved.name) ?? saved),
  });
  const saved = service.patterns.list;
  const starters = STARTERS['Clipboard text'].filter(({ name }) => !saved.some((own) => own.name === name));
  return [...saved.map(itemOf), ...(saved.length > 0 ? [SEPARATOR] : []), ...starters.map(itemOf)];
}

export function trayMenu(parts: TrayParts, jobs: ServiceJob[]): Item[] {
  const { service, window, quickMatch, updater, clipboardRun, notices } = parts;
  const kills = jobs.slice(0, MENU_JOBS).map((job): Item => ({
    label: `Kill ${asLabel(`${whoOf(job)}: ${job.spec.pattern}`)}`,
    id: String(job.id),
    click: () => service.jobs.kill(job.id),
  }));
  const matchClipboard = async (): Promise<void> => {
    const subject = await clipboard.readText();
    if (subject === '') notices.show({ title: 'Nothing to match', text: 'The clipboard holds no text.' });
    else quickMatch.openWith({ subject });
  };
  const { last } = clipboardRun;

  return [
    { label: 'Quick match', click: () => window.show('match') },
    { label: 'Match the clipboard…', click: () => void matchClipboard() },
    { label: 'Run on clipboard', submenu: clipboardItems(parts) },
    ...(last ? [{ label: `Undo “${asLabel(last.name)}”`, click: () => void clipboardRun.undo() }] : []),
    { label: 'Rename', click: () => window.show('rename') },
    SEPARATOR,
    { label: 'Jobs', click: () => window.show('jobs') },
    ...kills,
    ...(kills.length > 1 ? [{ label: 'Kill all', click: () => service.jobs.killAll() }] : []),
    { label: 'Connect a script', click: () => window.show('connect') },
    SEPARATOR,
    { label: 'Settings', click: () => window.show('settings') },
    ...(updater.hasFeed ? [updateItem(updater)] : []),
    { label: 'Quit', click: () => app.quit() },
  ];
}
