import { app, type MenuItemConstructorOptions as Item } from 'electron';
import type { ServiceJob } from '../../jobs/job.js';
import type { Service } from '../../service.js';
import type { Updater } from '../updates/updater.js';
import type { MainWindow } from '../windows/main-window.js';
import type { ClipboardRun } from './clipboard-run.js';

const LABEL_LENGTH = 48;
const MENU_JOBS = 12;

export interface TrayParts {
  service: Service;
  window: MainWindow;
  updater: Updater;
  clipboardRun: ClipboardRun;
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

export function trayMenu({ service, window, updater, clipboardRun }: TrayParts, jobs: ServiceJob[]): Item[] {
  const patterns = service.patterns.list.map((saved): Item => ({
    label: asLabel(saved.name),
    click: () => void clipboardRun.run(saved.name),
  }));
  const kills = jobs.slice(0, MENU_JOBS).map(({ id, spec }): Item => ({
    label: `Kill job ${id}: ${asLabel(spec.pattern)}`,
    click: () => service.jobs.kill(id),
  }));
  const { last } = clipboardRun;
  return [
    { label: 'Quick match', click: () => window.show('match') },
    { label: 'Rename', click: () => window.show('rename') },
    {
      label: 'Run on clipboard',
      submenu:
        patterns.length > 0 ? patterns : [{ label: 'Save a pattern in quick match first', enabled: false }],
    },
    ...(last ? [{ label: `Undo “${asLabel(last.name)}”`, click: () => void clipboardRun.undo() }] : []),
    { type: 'separator' },
    { label: 'Jobs', click: () => window.show('jobs') },
    ...(kills.length > 0 ? kills : [{ label: 'No running jobs', enabled: false }]),
    ...(kills.length > 1 ? [{ label: 'Kill all', click: () => service.jobs.killAll() }] : []),
    { type: 'separator' },
    { label: 'Settings', click: () => window.show('settings') },
    updateItem(updater),
    { label: 'Quit', click: () => app.quit() },
  ];
}
