import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { app } from 'electron';
import { autoUpdater, type AppUpdater } from 'electron-updater';
import { load } from 'js-yaml';
import { isTrustedUrl } from '../../../protocol/feed-url.js';

/** What the package was built with. Its `publisherName` is what has an update's signature checked on Windows. */
function packagedConfig(): object {
  const path = join(process.resourcesPath, 'app-update.yml');
  return existsSync(path) ? (load(readFileSync(path, 'utf8')) as object) : {};
}

/** electron-updater, pointed at a feed. It is a bundle of its own, loaded at the first check. */
export function autoUpdaterFor(url: string): AppUpdater {
  // It reads the name of its cache folder from this file only; JSON is YAML too.
  const config = join(app.getPath('userData'), 'update.yml');
  mkdirSync(app.getPath('userData'), { recursive: true });
  // GitHub's file hosts do not take a request for several ranges.
  const feed = { provider: 'generic', url, useMultipleRangeRequest: false };
  writeFileSync(
    config,
    JSON.stringify({ updaterCacheDirName: 'xypcre-updater', ...packagedConfig(), ...feed }),
  );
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
