import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { app } from 'electron';
import { autoUpdater, type AppUpdater } from 'electron-updater';
import { isTrustedUrl } from '../../protocol/feed-url.js';

/** electron-updater, pointed at a feed. It is a bundle of its own, loaded at the first check. */
export function autoUpdaterFor(url: string): AppUpdater {
  // It reads the name of its cache folder from this file only; JSON is YAML too.
  const config = join(app.getPath('userData'), 'update.yml');
  mkdirSync(app.getPath('userData'), { recursive: true });
  writeFileSync(config, JSON.stringify({ provider: 'generic', url, updaterCacheDirName: 'xypcre-updater' }));
  autoUpdater.updateConfigPath = config;
  // A copy that cannot install an update may still look for one.
  autoUpdater.forceDevUpdateConfig = true;
  autoUpdater.autoDownload = false;
  autoUpdater.disableWebInstaller = true;
  autoUpdater.logger = null;
  autoUpdater.netSession.webRequest.onBeforeRequest((request, respond) =>
    respond({ cancel: !isTrustedUrl(request.url) }),
  );
  return autoUpdater;
}
