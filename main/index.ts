import { join } from 'node:path';
import { app, dialog } from 'electron';
import { logIfUnexpected, startLogging } from '../core/log/log.js';
import type { View } from '../protocol/contract.js';
import { stateFolder } from '../protocol/discovery.js';
import { messageOf } from '../protocol/errors.js';
import { AbortPrompt } from './desktop/jobs/abort-prompt.js';
import { Monitor } from './desktop/jobs/monitor.js';
import { hostService } from './desktop/lifecycle/host-service.js';
import { isFirstLaunch, requestedPaths, requestedView } from './desktop/lifecycle/launch.js';
import { QuickMatch } from './desktop/match/quick-match.js';
import { pageHandlers } from './desktop/page-handlers.js';
import { RenameSession } from './desktop/rename/session.js';
import { applyPreferences } from './desktop/settings/preferences.js';
import { keepShortcuts } from './desktop/settings/shortcuts.js';
import { ClipboardRun } from './desktop/tray/clipboard-run.js';
import { showTray } from './desktop/tray/tray.js';
import { Updater } from './desktop/updates/updater.js';
import { serveBridge } from './desktop/windows/bridge.js';
import { MainWindow } from './desktop/windows/main-window.js';
import { Notices } from './desktop/windows/notices.js';
import { registerAppScheme, secureSession } from './desktop/windows/security.js';

startLogging();
// Electron only prints a warning for an unhandled rejection, so log it.
process.on('unhandledRejection', logIfUnexpected);

const home = stateFolder();
// Keep Chromium's files in the state folder, so that its single-instance lock is per state folder too.
app.setPath('userData', join(home, 'desktop'));

const window = new MainWindow();
const renaming = new RenameSession(home, () => window.refresh());

function open(view: View | undefined, paths?: string[]): void {
  if (paths) renaming.add(paths, { startsNewList: !window.hasShown('rename') });
  if (view) window.show(view);
}

async function start(): Promise<void> {
  await app.whenReady();
  secureSession();
  const service = await hostService(home, open);
  if (!service) return app.quit();

  const notices = new Notices();
  const prompt = new AbortPrompt(service, window);
  const updater = new Updater(service, notices);
  const clipboardRun = new ClipboardRun(service, notices);
  const monitor = new Monitor(service, window, [window.caller, renaming.caller]);
  const quickMatch = new QuickMatch(window, monitor);
  applyPreferences(service);
  keepShortcuts(service, {
    record: (shortcut) => window.recordShortcut(shortcut),
    onQuickMatch: () => window.toggle('match'),
    onPattern: (saved) => void clipboardRun.run(saved),
  });
  serveBridge(pageHandlers({ service, window, monitor, quickMatch, prompt, notices, updater, renaming }));
  showTray({ service, window, quickMatch, updater, clipboardRun, notices });

  for (const warning of service.warnings) notices.show({ title: 'xypcre', text: warning });
  service.on('warning', (text) => notices.show({ title: 'xypcre', text }));
  service.on('change', () => window.refresh());
  updater.on('change', () => window.refresh());

  open(
    requestedView(process.argv, () => (isFirstLaunch() ? 'match' : undefined)),
    requestedPaths(process.argv, process.cwd()),
  );
  window.enable();
  updater.checkAtStart();
}

// The pages are only text and tables. And without a usable driver the GPU process can fail while the first page loads,
// after which all pages wait for it for ever.
app.disableHardwareAcceleration();

// The updater runs a freshly installed AppImage once with this variable set, and waits for it to exit.
if (process.env.APPIMAGE_EXIT_AFTER_INSTALL || !app.requestSingleInstanceLock({ argv: process.argv })) {
  app.exit();
} else {
  registerAppScheme();
  app.on('window-all-closed', () => undefined);
  app.on('quit', () => renaming.close());
  app.on('activate', () => window.show());
  app.on('second-instance', (_event, _argv, cwd, data) => {
    const { argv } = data as { argv: string[] };
    open(
      requestedView(argv, () => 'jobs'),
      requestedPaths(argv, cwd),
    );
  });
  start().catch((error: unknown) => {
    logIfUnexpected(error);
    console.error(`xypcre: ${messageOf(error)}`);
    dialog.showErrorBox('xypcre cannot start', messageOf(error));
    app.exit(2);
  });
}
