import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { FileSource } from '../core/files/byte-source.js';
import { patternOptionsOf, situationOf } from '../core/functions/task.js';
import { hintsFor } from '../core/hints/index.js';
import { SAMPLE_LENGTH } from '../core/hints/sample.js';
import { Trier } from '../core/hints/trier.js';
import { Engine } from '../core/pcre/engine.js';
import { engineOptions } from '../core/settings/stored.js';
import type { Situation } from '../protocol/situation.js';
import type { Invocation } from './arguments.js';
import type { Call } from './call.js';
import { notifyHint } from './output/errors.js';

/** Says on standard error what a call was probably meant as. `subjects` are the first of its subjects. */
export function giveHints(
  { task, settings }: Call,
  how: Pick<Situation, 'outcome' | 'isRename'>,
  subjects: string[],
): void {
  const situation = { ...situationOf(task, how.outcome), ...how };
  hintsFor(situation, subjects, () => Engine.open(engineOptions(settings))).forEach(notifyHint);
}

/** With the replacement left out, the first file is taken for it. One file's name for another's is no slip. */
export function hintAtMissingReplacement({ task, rest, settings }: Call): void {
  if (task.method !== 'pcrereplace' || rest.length === 0 || !isFile(task.replace)) return;
  const extension = extname(task.replace);
  if (extension !== '' && task.pattern.includes(extension)) return;
  const trier = new Trier(() => Engine.open(engineOptions(settings)), patternOptionsOf(task));
  const isLikeTheOthers = rest.some((path) => extname(path) === extension);
  if (!isLikeTheOthers && !trier.finds(task.pattern, [startOf(task.replace)])) return;
  const message = `The replacement “${task.replace}” is the name of a file here. Was the replacement left out? An empty one is written ''.`;
  notifyHint({ kind: 'missing_replacement', message });
}

/** A pattern such as `-san` is read as `-s an`, and the file after it as the pattern or the replacement. */
export function hintAtDash({ gluedString, operands }: Invocation, outcome: Situation['outcome']): void {
  if (gluedString === undefined || (outcome === 'matched' && !operands.some(isFile))) return;
  const message = `${gluedString} was read as -s ${gluedString.slice(gluedString.indexOf('s') + 1)}. Put -- before a pattern that starts with a dash.`;
  notifyHint({ kind: 'dash', message });
}

function startOf(path: string): string {
  try {
    const source = new FileSource(path);
    const start = Buffer.alloc(SAMPLE_LENGTH);
    const length = source.read(start, 0);
    source.close();
    return start.toString('utf8', 0, length);
  } catch {
    return '';
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
