import { join } from 'node:path';
import { app, dialog } from 'electron';
import { stateFolder } from '../protocol/discovery.js';
import { messageOf } from '../protocol/errors.js';
import { AbortPrompt } from './desktop/abort-prompt.js';
import { serveBridge } from './desktop/bridge.js';
import { ClipboardRun } from './desktop/clipboard-run.js';
import { hostService } from './desktop/host-service.js';
import { isFirstLaunch, requestedView } from './desktop/launch.js';
import { MainWindow } from './desktop/main-window.js';
import { Notices } from './desktop/notices.js';
import { pageHandlers } from './desktop/page-handlers.js';
import { applyPreferences } from './desktop/preferences.js';
import { registerAppScheme, secureSession } from './desktop/security.js';
import { showTray } from './desktop/tray.js';
import { Updater } from './desktop/updater.js';

const home = stateFolder();
const window = new MainWindow();

async function start(): Promise<void> {
  await app.whenReady();
  secureSession();
  const service = await hostService(home, (view) => window.show(view));
  if (!service) return app.quit();

  const notices = new Notices();
  const prompt = new AbortPrompt(service);
  const updater = new Updater(service, notices);
  const clipboardRun = new ClipboardRun(service, notices);
  applyPreferences(service, () => window.show('match'));
  serveBridge(pageHandlers({ service, window, prompt, notices, updater }));
  showTray({ service, window, updater, clipboardRun });

  for (const warning of service.warnings) notices.show({ title: 'xypcre', text: warning });
  service.on('warning', (text) => notices.show({ title: 'xypcre', text }));
  service.on('change', () => window.refresh());
  updater.on('change', () => window.refresh());

  const view = requestedView(process.argv, isFirstLaunch);
  if (view) window.show(view);
  window.enable();
  updater.checkAtStart();
}

// Chromium's files, and so its single-instance lock, go with the state folder.
app.setPath('userData', join(home, 'desktop'));

// The pages are plain text and tables. If a GPU process fails to start while the first page loads, as it does
// without a usable driver, that page and all later ones can wait for it for ever.
app.disableHardwareAcceleration();

// The updater runs a freshly installed AppImage once with this set, and waits for it.
if (process.env.APPIMAGE_EXIT_AFTER_INSTALL || !app.requestSingleInstanceLock({ argv: process.argv })) {
  app.exit();
} else {
  registerAppScheme();
  app.on('window-all-closed', () => undefined);
  app.on('activate', () => window.show());
  app.on('second-instance', (_event, _argv, _cwd, data) => {
    const view = requestedView((data as { argv: string[] }).argv, () => true);
    if (view) window.show(view);
  });
  start().catch((error: unknown) => {
    console.error(`xypcre: ${messageOf(error)}`);
    dialog.showErrorBox('xypcre cannot start', messageOf(error));
    app.exit(2);
  });
}
