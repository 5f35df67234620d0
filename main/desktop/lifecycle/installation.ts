import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** What differs between the ways in which the app can have been put on a machine. It needs no Electron. */

type Installation = Pick<NodeJS.Process, 'platform' | 'env' | 'execPath' | 'resourcesPath'>;

/** Where the deb puts the app. */
const DEB_FOLDER = '/opt/xypcre';

/** electron-updater runs an installer, or replaces an AppImage. For any other copy that would add a second one. */
export function canReplaceItself({ platform, env, execPath, resourcesPath }: Installation): boolean {
  const folder = dirname(execPath);
  if (platform === 'win32') return existsSync(join(folder, `Uninstall ${basename(execPath)}`));
  if (platform === 'darwin') return existsSync(join(resourcesPath, 'app.asar'));
  // The tar.gz is made from the same folder as the deb, and so may have the deb's `package-type` too.
  return Boolean(env.APPIMAGE) || (folder === DEB_FOLDER && existsSync(join(resourcesPath, 'package-type')));
}

/** The program to start at login. An AppImage and the portable program run from a temporary place. */
export function loginProgram({ platform, env, execPath }: Installation): string {
  const path = env.APPIMAGE ?? env.PORTABLE_EXECUTABLE_FILE ?? execPath;
  // On Windows, Electron reads this as a command line, and would end it at its first space.
  return platform === 'win32' ? `"${path}"` : path;
}
