import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { app } from 'electron';
import { autoUpdater, type AppUpdater } from 'electron-updater';
import { load } from 'js-yaml';
import { isTrustedUrl } from '../../../protocol/feed-url.js';

/**
 * The update settings that the package was built with. On Windows, its `publisherName` turns on the check of an
 * update's signature.
 */
function packagedConfig(): object {
  const path = join(process.resourcesPath, 'app-update.yml');
  return existsSync(path) ? (load(readFileSync(path, 'utf8')) as object) : {};
}

/** electron-updater, configured for a feed. This file is a separate bundle, loaded at the first check. */
export function autoUpdaterFor(url: string): AppUpdater {
  // electron-updater takes the name of its cache folder only from a YAML file. JSON is valid YAML.
  const config = join(app.getPath('userData'), 'update.yml');
  mkdirSync(app.getPath('userData'), { recursive: true });
  // GitHub's file hosts do not support requests for several byte ranges.
  const feed = { provider: 'generic', url, useMultipleRangeRequest: false };
  writeFileSync(
    config,
    JSON.stringify({ updaterCacheDirName: 'xypcre-updater', ...packagedConfig(), ...feed }),
  );
  autoUpdater.updateConfigPath = config;
  // Check for updates even in a copy that cannot install one.
  autoUpdater.forceDevUpdateConfig = true;
  autoUpdater.autoDownload = false;
  autoUpdater.disableWebInstaller = true;
  autoUpdater.logger = null;
  autoUpdater.netSession.webRequest.onBeforeRequest((request, respond) =>
    respond({ cancel: !isTrustedUrl(request.url) }),
  );
  return autoUpdater;
}
