import { basename, extname } from 'node:path';
import { decodeFile } from '../core/encodings/passage.js';
import { FileSource } from '../core/files/byte-source.js';
import { patternOptionsOf } from '../core/functions/task.js';
import { lostReplacementError, lostReplacementHint } from '../core/hints/lost-replacement.js';
import { SAMPLE_LENGTH } from '../core/hints/sample.js';
import { Trier } from '../core/hints/trier.js';
import { Engine } from '../core/pcre/engine.js';
import { withoutExtension } from '../core/rename/names.js';
import { engineOptions } from '../core/settings/stored.js';
import type { Invocation } from './arguments.js';
import type { Call } from './call.js';
import { notifyHint } from './output/errors.js';
import { expandWildcards, isFile } from './wildcards.js';

/**
 * PowerShell drops an empty argument, so `replace TODO '' a.md b.md` arrives with `a.md` as its replacement.
 * This refuses `--write`, or gives a hint, where that seems to have happened.
 *
 * Returns the files that the replacement names, if they must still be searched in full before anything is written.
 */
export function checkForLostReplacement(invocation: Invocation, call: Call): string[] {
  const { command, flags } = invocation;
  const { task, rest, settings } = call;
  const isSafe = invocation.hasJoinedReplacement || (flags.saved !== undefined && flags.with === undefined);
  if (task.method !== 'pcrereplace' || isSafe) return [];
  const files = filesNamedBy(task.replace);
  const [first] = files;
  const writes = flags.write === true && !flags.diff;
  if (first === undefined || (rest.length === 0 && !writes)) return [];

  const trier = new Trier(() => Engine.open(engineOptions(settings)), patternOptionsOf(task));
  const subjects =
    command === 'rename' ? files.map((file) => nameOf(file, flags.stem === true)) : [startOf(first)];
  const isMatched = trier.finds(task.pattern, subjects);
  // A pattern such as `old\.png` is meant to put one file's name for another's.
  const extension = extname(task.replace);
  const isNameForName = extension !== '' && task.pattern.includes(extension);
  const isLikely = !isNameForName && (isMatched || rest.some((path) => extname(path) === extension));

  if (writes && (isMatched || (isLikely && process.platform === 'win32')))
    throw lostReplacementError(task.replace);
  if (isLikely) notifyHint(lostReplacementHint(task.replace));
  return writes && command === 'replace' ? files : [];
}

/** On Windows `*.md` comes as it is. A plain `*` or `?` is more likely meant as text. */
function filesNamedBy(replacement: string): string[] {
  return (extname(replacement) === '' ? [replacement] : expandWildcards([replacement])).filter(isFile);
}

/** As a rename's pattern sees it. */
function nameOf(path: string, stem: boolean): string {
  const name = basename(path).normalize('NFC');
  return stem ? withoutExtension(name) : name;
}

function startOf(path: string): string {
  try {
    const source = new FileSource(path);
    const start = Buffer.alloc(SAMPLE_LENGTH);
    const length = source.read(start, 0);
    source.close();
    return decodeFile(start.subarray(0, length)).text;
  } catch {
    return '';
  }
}
