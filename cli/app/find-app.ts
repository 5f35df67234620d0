import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { AtomicFile } from '../../core/files/atomic-file.js';
import { removeFile } from '../../core/files/busy-retry.js';
import { feedFrom, NO_FEED } from '../../core/settings/update-feed.js';
import type { Settings } from '../../protocol/contract.js';
import { isFile } from '../wildcards.js';
import { fetchTrusted, latestRelease, type Release } from './release-feed.js';

const MAC_EXECUTABLE = 'xypcre.app/Contents/MacOS/xypcre';
/**
 * The file name of a downloaded app. On Windows that is the portable app, which the XYplorer include downloads; the
 * command runs the installer instead.
 */
const DOWNLOAD_NAMES: Partial<Record<string, string>> = {
  darwin: MAC_EXECUTABLE,
  win32: 'xypcre-portable.exe',
};

export interface FindListener {
  onNotice(message: string): void;
  onProgress(bytes: number, totalBytes: number): void;
}

function windowsInstall(): string {
  return join(
    process.env.LOCALAPPDATA ?? join(homedir(), 'AppData', 'Local'),
    'Programs',
    'xypcre',
    'xypcre.exe',
  );
}

function installPlaces(): string[] {
  switch (process.platform) {
    case 'win32':
      return [
        windowsInstall(),
        join(process.env.ProgramFiles ?? 'C:\\Program Files', 'xypcre', 'xypcre.exe'),
      ];
    case 'darwin':
      return ['/Applications', join(homedir(), 'Applications')].map((folder) => join(folder, MAC_EXECUTABLE));
    default:
      return [
        '/opt/xypcre/xypcre-desktop',
        ...['Applications', '.local/bin'].map((folder) => join(homedir(), folder, 'xypcre.AppImage')),
      ];
  }
}

/**
 * On Windows the XYplorer include downloads straight to the final name. It writes 1 to a marker file once it has
 * verified the checksum.
 */
function isTrusted(download: string): boolean {
  return (
    process.platform !== 'win32' ||
    (isFile(`${download}.checked`) && readFileSync(`${download}.checked`, 'utf8').includes('1'))
  );
}

/** Returns the path of the desktop app. If it is not installed, downloads it from the update feed. */
export async function findApp(home: string, settings: Settings, listener: FindListener): Promise<string> {
  for (const [source, path] of Object.entries({
    XYPCRE_APP: process.env.XYPCRE_APP,
    'the appPath setting': settings.appPath,
  })) {
    if (path && isFile(path)) return resolve(path);
    if (path) listener.onNotice(`${source} names ${path}, which is not a file`);
  }

  const folder = join(home, 'app');
  const downloaded = join(folder, DOWNLOAD_NAMES[process.platform] ?? 'xypcre.AppImage');
  // In a package the command runs in the app's own executable, so that is the app.
  const own = process.versions.electron ? [process.env.APPIMAGE ?? process.execPath] : [];
  const found = [...own, ...installPlaces(), ...(isTrusted(downloaded) ? [downloaded] : [])].find(isFile);
  if (found) return found;

  const feed = feedFrom(settings);
  if (!feed) throw new Error(`the desktop app is not installed, and cannot be downloaded: ${NO_FEED}`);
  const release = await latestRelease(feed);
  listener.onNotice(`downloading xypcre ${release.version} from ${release.url.href}`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  if (process.platform === 'win32')
    return install(release, join(folder, 'setup.exe'), listener, runInstaller);
  if (process.platform === 'darwin')
    return install(release, join(folder, 'xypcre.zip'), listener, unpackBundle);
  await download(release, downloaded, listener);
  return downloaded;
}

/** Downloads a release. The file appears at `path` only once it is complete and its checksum is right. */
async function download({ url, sha512, size }: Release, path: string, listener: FindListener): Promise<void> {
  const file = new AtomicFile(path);
  const discard = (): void => file.discard();
  process.once('exit', discard);
  try {
    const hash = createHash('sha512');
    let received = 0;
    await fetchTrusted(url, (chunk) => {
      hash.update(chunk);
      file.write(chunk);
      listener.onProgress((received += chunk.length), size);
    });
    if (hash.digest('base64') !== sha512)
      throw new Error(`${url.href} does not have the sha512 checksum that the feed gives`);
    file.setMode(0o755);
    file.commit();
  } finally {
    process.off('exit', discard);
    discard();
  }
}

async function install(
  release: Release,
  path: string,
  listener: FindListener,
  unpack: (path: string) => string,
): Promise<string> {
  await download(release, path, listener);
  try {
    return unpack(path);
  } finally {
    removeFile(path);
  }
}

function runInstaller(installer: string): string {
  execFileSync(installer, ['/S']);
  return windowsInstall();
}

function unpackBundle(zip: string): string {
  const folder = dirname(zip);
  const staging = mkdtempSync(join(folder, 'unpack-'));
  try {
    execFileSync('/usr/bin/ditto', ['-x', '-k', zip, staging]);
    renameSync(join(staging, 'xypcre.app'), join(folder, 'xypcre.app'));
    return join(folder, MAC_EXECUTABLE);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}
