import { dirname, join } from 'node:path';
import type { LibraryHandle } from 'koffi';
import { messageOf } from '../../protocol/errors.js';
import { loadKoffi } from '../koffi.js';

/** On Windows and macOS never a bare name: the search would take in the current folder, which is anyone's. */
function usualPlaces(): string[] {
  const besideApp = (name: string): string => join(dirname(process.execPath), name);
  switch (process.platform) {
    case 'win32':
      return [
        besideApp('pcre2-8.dll'),
        besideApp('libpcre2-8-0.dll'),
        join(process.env.ProgramFiles ?? 'C:\\Program Files', 'Git', 'mingw64', 'bin', 'libpcre2-8-0.dll'),
      ];
    case 'darwin':
      return [
        besideApp('libpcre2-8.0.dylib'),
        ...['/opt/homebrew', '/usr/local', '/opt/local'].map((prefix) => `${prefix}/lib/libpcre2-8.0.dylib`),
      ];
    default:
      return [besideApp('libpcre2-8.so.0'), 'libpcre2-8.so.0'];
  }
}

/** A configured path is the only one tried: another library in its place would hide the mistake. */
export function openLibrary(configuredPath: string): LibraryHandle {
  const koffi = loadKoffi();
  const places = configuredPath ? [configuredPath] : usualPlaces();
  let failure: unknown;
  for (const place of places) {
    try {
      return koffi.load(place);
    } catch (error) {
      failure = error;
    }
  }
  throw new Error(`tried ${places.join(', ')}: ${messageOf(failure)}`);
}
