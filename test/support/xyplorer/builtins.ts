import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Builtin } from './interpreter.js';
import type { Reading } from './reading.js';

/** XYplorer would take an empty or relative path for something in the folder that the user is looking at. */
export function localPath(path = ''): string {
  if (!/^(?:[\\/]|\w:)/.test(path)) throw new Error(`"${path}" is not a full path`);
  return path.replaceAll('\\', '/');
}

function finder(text: string, heedsCase: boolean): RegExp {
  return new RegExp(text.replace(/[^\w\s]/g, '\\$&'), heedsCase ? 'g' : 'gi');
}

function textFunctions(reading: Reading): Record<string, Builtin> {
  return {
    strlen: (text = '') => text.length,
    chr(code) {
      if (!(Number(code) >= 0 && Number(code) <= 0xffff)) throw new Error(`chr was given ${code}`);
      return String.fromCharCode(Number(code));
    },
    quote: (text = '') => `"${text}"`,
    compare(a = '', b = '', method) {
      if (method === 'i') [a, b] = [a.toLowerCase(), b.toLowerCase()];
      return Number(a > b) - Number(a < b);
    },
    substr: (text = '', start = '0', length) =>
      text.slice(Number(start)).slice(0, length === undefined ? undefined : Number(length)),
    strpos(text = '', part = '', start = '0', matchCase) {
      if (Number(start) < 0) throw new Error('the model does not search leftwards');
      const search = Object.assign(finder(part, matchCase === '1'), { lastIndex: Number(start) });
      return part === '' ? -1 : (search.exec(text)?.index ?? -1);
    },
    replace: (text = '', part = '', by = '', matchCase) =>
      part === '' ? text : text.replace(finder(part, matchCase === '1'), () => by),
    gettoken(text = '', index = '1', sep = ' ', _format, flags) {
      const tokens = text === '' ? [] : text.split(finder(sep, reading === 'kind'));
      if (index === 'count') return tokens.length;
      const at = Number(index) < 0 ? tokens.length + Number(index) : Number(index) - 1;
      if (tokens[at] === undefined && reading === 'worst') throw new Error(`there is no token ${index}`);
      return tokens.slice(flags === '1' ? 0 : at, flags === '2' ? undefined : at + 1).join(sep);
    },
    eval(sum = '') {
      if (!/^\d+(\+\d+)*$/.test(sum)) throw new Error(`eval was given ${sum}`);
      return sum.split('+').reduce((total, term) => total + Number(term), 0);
    },
  };
}

function fileFunctions(reading: Reading): Record<string, Builtin> {
  const exists = (path?: string): number => {
    const local = localPath(path);
    try {
      return 1 + Number(statSync(local).isDirectory());
    } catch {
      return 0;
    }
  };
  return {
    exists,
    filesize: (path) => statSync(localPath(path)).size,
    hash: (algorithm = 'md5', path) =>
      createHash(algorithm)
        .update(readFileSync(localPath(path)))
        .digest('hex'),
    writefile(path, text = '', _onExist, mode = 't') {
      const [local, existed] = [localPath(path), exists(path)];
      const isWide = mode === 'tu' || /[^\0-\x7f]/.test(text);
      try {
        mkdirSync(dirname(local), { recursive: true });
        writeFileSync(local, isWide ? Buffer.from(`\ufeff${text}`, 'utf16le') : text);
        return existed ? 3 : 1;
      } catch {
        return 0;
      }
    },
    readfile(path, mode = 't', count) {
      const bytes = readFileSync(localPath(path)).subarray(0, count ? Number(count) : undefined);
      if (mode !== 't') return bytes.toString(mode === 'r' ? 'utf16le' : 'latin1');
      const text = bytes[0] === 0xff ? bytes.toString('utf16le', 2) : bytes.toString();
      return reading === 'worst' ? text.replace(/\0[^]*/, '') : text;
    },
  };
}

/** Those that need no window. They work on real files. */
export function builtinsFor(reading: Reading): Record<string, Builtin> {
  return {
    ...textFunctions(reading),
    ...fileFunctions(reading),
    now: Date.now,
    wait: (ms) => sleep(Number(ms)),
  };
}
