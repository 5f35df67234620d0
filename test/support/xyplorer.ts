import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { scratchFolder } from './processes.js';
import { loadScript } from './xyscript.js';

export const INCLUDE = readFileSync('dist/xyplorer/xypcre.xyi', 'utf8');

export const localPath = (path: string) => path.replaceAll('\\', '/');

/** XYplorer's commands as its help describes them, on real files. */
export const COMMANDS = {
  strlen: (text) => text.length,
  chr: (code) => String.fromCharCode(Number(code)),
  quote: (text) => `"${text}"`,
  compare: (a, b) => Number(a > b) - Number(a < b),
  substr: (text, start, length) => text.slice(Number(start)).slice(0, length && Number(length)),
  strpos: (text, part, _start, matchCase) =>
    matchCase === '1' ? text.indexOf(part) : text.toLowerCase().indexOf(part.toLowerCase()),
  replace: (text, part, by) => text.split(part).join(by),
  gettoken(text, index, sep, _format, flags) {
    const tokens = text === '' ? [] : text.split(sep);
    if (flags === '1') return tokens.slice(0, index).join(sep);
    return index === 'count' ? tokens.length : tokens[index - 1];
  },
  eval(sum) {
    if (!/^\d+(\+\d+)*$/.test(sum)) throw new Error(`eval was given ${sum}`);
    return sum.split('+').reduce((total, term) => total + Number(term), 0);
  },
  filesize: (path) => statSync(localPath(path)).size,
  hash: (algorithm, path) =>
    createHash(algorithm)
      .update(readFileSync(localPath(path)))
      .digest('hex'),
  // The clock stands still, unless a test brings its own.
  now: () => 1,
  wait: (ms) => sleep(Number(ms)),
  exists(path) {
    const stats = statSync(localPath(path), { throwIfNoEntry: false });
    return stats ? 1 + Number(stats.isDirectory()) : 0;
  },
  writefile(path, text, _onExist, mode) {
    mkdirSync(dirname(localPath(path)), { recursive: true });
    writeFileSync(localPath(path), mode === 'tu' ? Buffer.from(`\ufeff${text}`, 'utf16le') : text);
    return 1;
  },
  readfile(path, mode, count) {
    const bytes = readFileSync(localPath(path)).subarray(0, count && Number(count));
    return mode === 't' && bytes[0] === 0xff ? bytes.toString('utf16le', 2) : bytes.toString('latin1');
  },
};

let lastWindow = 1000;

/** A window that has loaded the include, and perhaps a script. Its folders lie under `root`. */
export async function xyplorerWindow(
  home: string,
  commands = {},
  script = '',
  { include = INCLUDE, environment = {} } = {},
) {
  const root = scratchFolder();
  const shown: string[] = [];
  const values = {
    crlf: '\r\n',
    hwnd: ++lastWindow,
    xyver: '21.20',
    XYPCRE_UNSET: '%XYPCRE_UNSET%',
    XYPCRE_HOME: home.replaceAll('/', '\\'),
    ...environment,
  };
  const host = {
    expand: (text: string) => text.replace(/[<%](\w+)[>%]/g, (_, name) => values[name] ?? `${root}\\${name}`),
    commands: {
      ...COMMANDS,
      assert: (_condition, message) => shown.push(message),
      text: (text) => shown.push(text),
      ...commands,
    },
  };
  return { root, shown, ...(await loadScript(include + script.replace("INCLUDE 'xypcre.xyi';", ''), host)) };
}
