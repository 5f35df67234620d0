import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import type { LibraryHandle } from 'koffi';
import { messageOf } from '../../protocol/errors.js';
import { builtFile } from '../runtime/bundle-paths.js';
import { loadKoffi } from '../runtime/koffi.js';
import { libraryName, SHIPPED_FOLDER } from './library-names.js';

/** In a package, the bundles lie in `resources/app.asar/dist`, and the library in `resources/pcre2`. */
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

/** On Windows and macOS never a bare name: the search would take in the current folder, which is anyone's. */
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

/** A configured path is the only one tried: another library in its place would hide the mistake. */
export function openLibrary(configuredPath: string): LibraryHandle {
  const places = configuredPath ? [configuredPath] : [...shippedLibrary(), ...usualPlaces()];
  let failure: unknown = 'no such file';
  // Most of Windows has no library, and is then spared the loading of koffi.
  for (const place of places.filter((path) => !isAbsolute(path) || existsSync(path))) {
    try {
      return loadKoffi().load(place);
    } catch (error) {
      failure = error;
    }
  }
  throw new Error(`tried ${places.join(', ')}: ${messageOf(failure)}`);
}
