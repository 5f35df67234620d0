import { fstatSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { STANDARD_INPUT } from '../core/files/byte-source.js';
import { plainMessage } from '../core/files/system-errors.js';
import { NameFilter, type NameRule } from '../core/files/tree/name-filter.js';
import { walk, type WalkOptions } from '../core/files/tree/walk.js';
import type { Input } from '../core/run/plan.js';
import { runYielding, type Yielding } from '../core/runtime/yielding.js';
import { usageError, type Invocation } from './arguments.js';
import { notify } from './output/terminal.js';
import { isFolder } from './wildcards.js';

/** What `-r` needs. It is a bundle of its own, so that other commands do not load the libraries for globs. */

/** How long the search runs before it lets signals and the progress line through. */
const SLICE_MS = 50;

export interface SearchListener {
  /** Called now and then, with the number of files so far. It may throw to end the search. */
  onProgress(files: number): void;
  onPassedOver(): void;
  onFailure(message: string): void;
}

export function filterOf({ command, flags, nameRules }: Invocation): NameFilter {
  for (const { kind, glob } of nameRules) {
    if (glob === '') throw usageError(`--${kind} needs a glob`, command);
    if (process.platform === 'win32' && /^'.*'$/.test(glob))
      throw usageError(
        `the single quotes are part of the glob ${glob}; in cmd, write double quotes`,
        command,
      );
  }
  const trap = trapIn(nameRules);
  if (trap && flags.write) throw usageError(trap, command);
  if (trap) notify(trap);
  return NameFilter.of(nameRules);
}

/** Describes a use of the globs that takes in more files than it seems to. */
function trapIn(rules: NameRule[]): string | undefined {
  const list = rules.find(({ kind, glob }) => kind === 'exclude' && /^[^{[]*,/.test(glob));
  if (list) return `--exclude takes one glob; write "{${list.glob}}" for a list, or [,] for a comma`;
  // This order is a trap in grep too. Only its idiom `--exclude * --include X` means what it seems to.
  const [first] = rules;
  return first?.kind === 'exclude' && first.glob !== '*' && rules.some(({ kind }) => kind === 'include')
    ? 'after a first --exclude, --include leaves out nothing; put --include first'
    : undefined;
}

/** Returns a test for the file that standard output goes to. A search of its own output might never end. */
function outputFileTest(): (path: string) => boolean {
  const output = fstatSync(1, { bigint: true });
  if (!output.isFile()) return () => false;
  return (path) => {
    try {
      // Some volumes give many files the same inode number.
      const { ino, dev, size } = statSync(path, { bigint: true });
      return ino === output.ino && dev === output.dev && size === output.size;
    } catch {
      return false;
    }
  };
}

/** Replaces each folder among the paths by the files in it. No paths stand for the current folder. */
export async function findFiles(
  paths: string[],
  invocation: Invocation,
  listener: SearchListener,
): Promise<Input[]> {
  const inputs: Input[] = [];
  const filter = filterOf(invocation);
  const isOutput = outputFileTest();
  const options: Omit<WalkOptions, 'filter'> = {
    all: invocation.flags.all === true,
    onFile(path) {
      if (!isOutput(path))
        inputs.push({ name: path === STANDARD_INPUT ? `.${sep}${path}` : path, isFound: true });
    },
    onPassedOver: () => listener.onPassedOver(),
    onError: (folder, error) => listener.onFailure(`${folder}: ${plainMessage(error)}`),
  };
  const walkFolder = (prefix: string): Yielding<void> =>
    walk(prefix, { ...options, filter: filter.inFolder(prefix) });

  function* search(): Yielding<void> {
    if (paths.length === 0) yield* walkFolder('');
    for (const path of paths) {
      if (path !== STANDARD_INPUT && isFolder(path)) yield* walkFolder(asPrefix(path));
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
