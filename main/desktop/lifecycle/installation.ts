import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/**
 * What differs between the installer, the portable app, the AppImage and the other packages. This file does not need
 * Electron.
 */

type Installation = Pick<NodeJS.Process, 'platform' | 'env' | 'execPath' | 'resourcesPath'>;

/** Where the deb puts the app. */
const DEB_FOLDER = '/opt/xypcre';

/**
 * Whether this copy can update itself. electron-updater runs an installer or replaces an AppImage, so for any other
 * copy it would install a second one.
 */
export function canReplaceItself({ platform, env, execPath, resourcesPath }: Installation): boolean {
  const folder = dirname(execPath);
  if (platform === 'win32') return existsSync(join(folder, `Uninstall ${basename(execPath)}`));
  if (platform === 'darwin') return existsSync(join(resourcesPath, 'app.asar'));
  // The tar.gz is built from the same folder as the deb, so the `package-type` file alone does not prove that this is
  // the deb.
  return Boolean(env.APPIMAGE) || (folder === DEB_FOLDER && existsSync(join(resourcesPath, 'package-type')));
}

/**
 * The program to start at login. The AppImage and the portable app run from a temporary folder, so `execPath` will not
 * do for them.
 */
export function loginProgram({ platform, env, execPath }: Installation): string {
  const path = env.APPIMAGE ?? env.PORTABLE_EXECUTABLE_FILE ?? execPath;
  // On Windows, Electron reads this as a command line, and would end it at its first space.
  return platform === 'win32' ? `"${path}"` : path;
}
