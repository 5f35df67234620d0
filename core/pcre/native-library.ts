import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import type { LibraryHandle } from 'koffi';
import { messageOf } from '../../protocol/errors.js';
import { builtFile } from '../runtime/bundle-paths.js';
import { loadKoffi } from '../runtime/koffi.js';
import { libraryName, SHIPPED_FOLDER } from './library-names.js';

/**
 * The library that a package ships, if any. The bundles are in `resources/app.asar/dist`, and it is in
 * `resources/pcre2`.
 */
function shippedLibrary(): string[] {
  const path = builtFile('..', '..', SHIPPED_FOLDER, libraryName(process.platform));
  return builtFile().includes('app.asar') && existsSync(path) ? [path] : [];
}

function gitForWindows(): string[] {
  const { ProgramFiles = 'C:\\Program Files', LOCALAPPDATA } = process.env;
  const installs = [ProgramFiles, ...(LOCALAPPDATA ? [join(LOCALAPPDATA, 'Programs')] : [])];
  return installs.flatMap((folder) =>
    ['mingw64', 'ucrt64', 'clangarm64'].map((system) =>
      join(folder, 'Git', system, 'bin', libraryName('win32')),
    ),
  );
}

/**
 * Where to look for the library. On Windows and macOS these are full paths, because a search by name includes the
 * current folder, where anyone could have put one.
 */
function usualPlaces(): string[] {
  const name = libraryName(process.platform);
  const besideApp = (file: string): string => join(dirname(process.execPath), file);
  switch (process.platform) {
    case 'win32':
      return [besideApp('pcre2-8.dll'), besideApp(name), ...gitForWindows()];
    case 'darwin':
      return [
        besideApp(name),
        ...['/opt/homebrew', '/usr/local', '/opt/local'].map((prefix) => `${prefix}/lib/${name}`),
      ];
    default:
      return [besideApp(name), name];
  }
}

/** If a path is configured, only that is tried: falling back to another library would hide the mistake. */
export function openLibrary(configuredPath: string): LibraryHandle {
  const places = configuredPath ? [configuredPath] : [...shippedLibrary(), ...usualPlaces()];
  let failure: unknown = 'no such file';
  // Check that a file exists first. Most Windows machines have no library, and then koffi need not be loaded at all.
  for (const place of places.filter((path) => !isAbsolute(path) || existsSync(path))) {
    try {
      return loadKoffi().load(place);
    } catch (error) {
      failure = error;
    }
  }
  throw new Error(`tried ${places.join(', ')}: ${messageOf(failure)}`);
}
