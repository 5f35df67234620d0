import { sep } from 'node:path';
import { STANDARD_INPUT } from '../core/files/byte-source.js';
import { plainMessage } from '../core/files/system-errors.js';
import { NameFilter } from '../core/files/tree/name-filter.js';
import { walk, type WalkOptions } from '../core/files/tree/walk.js';
import type { Input } from '../core/run/plan.js';
import { runYielding, type Yielding } from '../core/runtime/yielding.js';
import { usageError, type Invocation } from './arguments.js';
import { isFolder } from './wildcards.js';

/** What `-r` needs. It is a bundle of its own, so that other commands do not load the libraries for globs. */

const SLICE_MS = 50;

export interface SearchListener {
  /** Called now and then, with the number of files so far. It may throw to end the search. */
  onProgress(files: number): void;
  onPassedOver(): void;
  onFailure(message: string): void;
}

export function filterOf({ command, nameRules }: Invocation): NameFilter {
  const empty = nameRules.find(({ glob }) => glob === '');
  if (empty) throw usageError(`--${empty.kind} needs a glob`, command);
  return new NameFilter(nameRules);
}

/** Replaces each folder among the paths by the files in it. No paths stand for the current folder. */
export async function findFiles(
  paths: string[],
  invocation: Invocation,
  listener: SearchListener,
): Promise<Input[]> {
  const inputs: Input[] = [];
  const options: WalkOptions = {
    all: invocation.flags.all === true,
    filter: filterOf(invocation),
    onFile: (path) => inputs.push({ name: path === STANDARD_INPUT ? `.${sep}${path}` : path, isFound: true }),
    onPassedOver: () => listener.onPassedOver(),
    onError: (folder, error) => listener.onFailure(`${folder}: ${plainMessage(error)}`),
  };

  function* search(): Yielding<void> {
    if (paths.length === 0) yield* walk('', options);
    for (const path of paths) {
      if (path !== STANDARD_INPUT && isFolder(path)) yield* walk(asPrefix(path), options);
      else inputs.push({ name: path });
    }
  }

  await runYielding(search(), { sliceMs: SLICE_MS, onPause: () => listener.onProgress(inputs.length) });
  return inputs;
}

/** On Windows, `D:` is the current folder of that drive, and `D:\` is its root. */
function asPrefix(folder: string): string {
  const ending = process.platform === 'win32' ? /[\\/:]$/ : /\/$/;
  return ending.test(folder) ? folder : folder + sep;
}
