import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { hintsFor } from '../core/hints/index.js';
import { Engine } from '../core/pcre/engine.js';
import { engineOptions } from '../core/settings/stored.js';
import type { Situation } from '../protocol/situation.js';
import { patternOptionsOf } from '../protocol/task.js';
import type { Call } from './call.js';
import { notifyHint } from './output/errors.js';

/** Says on standard error what a call was probably meant as. `subjects` are the first of its subjects. */
export function giveHints(
  { task, settings }: Call,
  how: Pick<Situation, 'outcome' | 'isRename'>,
  subjects: string[],
): void {
  const replacement = task.method === 'pcrereplace' ? task : undefined;
  const situation = {
    ...patternOptionsOf(task),
    pattern: task.pattern,
    replacement,
    isTest: task.method === 'pcretest',
    ...how,
  };
  hintsFor(situation, subjects, () => Engine.open(engineOptions(settings))).forEach(notifyHint);
}

/** With the replacement left out, the first file is taken for it. One file's name for another's is no slip. */
export function hintAtMissingReplacement({ task, rest }: Call): void {
  if (task.method !== 'pcrereplace' || !isFile(task.replace)) return;
  const extension = extname(task.replace);
  if (extension !== '' && task.pattern.includes(extension)) return;
  if (!rest.some((path) => extname(path) === extension)) return;
  const message = `The replacement “${task.replace}” is the name of a file here. Was the replacement left out? An empty one is written ''.`;
  notifyHint({ kind: 'missing_replacement', message });
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
