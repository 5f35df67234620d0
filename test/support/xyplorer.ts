import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './processes.js';
import { builtinsFor } from './xyplorer/builtins.js';
import { XyplorerWindow } from './xyplorer/window.js';

export { localPath } from './xyplorer/builtins.js';
export { READINGS } from './xyplorer/reading.js';

export const INCLUDE = readFileSync('dist/xyplorer/xypcre.xyi', 'utf8');
export const INCLUDE_LINE = "INCLUDE 'xypcre.xyi';";
export const COMMANDS = builtinsFor('worst');

/** A window that has loaded the include, or run a script. Its clock stands still, unless a test brings its own. */
export async function xyplorerWindow(
  home: string,
  builtins = {},
  script = INCLUDE_LINE,
  { include = INCLUDE, environment = {}, reading = 'worst', list = {} } = {},
) {
  const root = scratchFolder();
  const variables = { XYPCRE_HOME: home.replaceAll('/', '\\'), ...environment };
  const window = new XyplorerWindow({
    reading,
    include,
    root,
    variables,
    builtins: { now: () => 1, ...builtins },
  });
  const loaded = Object.assign(window, list).load(script);
  return {
    returned: await loaded.runScript(),
    root,
    window,
    shown: window.shown,
    permanent: loaded.permanent,
    call: (name: string, ...args: unknown[]) =>
      loaded.call(
        name,
        args.map((arg) => arg?.toString()),
      ),
  };
}

/** Puts what passes for the app into the scripts folder. */
export function installApp(root: string) {
  mkdirSync(join(root, 'xyscripts'));
  writeFileSync(join(root, 'xyscripts/xypcre-portable.exe'), Buffer.alloc(9e6));
}
