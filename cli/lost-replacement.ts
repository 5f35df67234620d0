import { basename, extname } from 'node:path';
import { FixChecker } from '../core/advice/hints/fix-checker.js';
import { lostReplacementError, lostReplacementHint } from '../core/advice/hints/lost-replacement.js';
import { SAMPLE_LENGTH } from '../core/advice/hints/sample.js';
import { decodeFile } from '../core/encodings/passage.js';
import { FileSource } from '../core/files/byte-source.js';
import { patternOptionsOf, type ReplaceTask } from '../core/functions/task.js';
import { Engine } from '../core/pcre/engine.js';
import { withoutExtension } from '../core/rename/planning/names.js';
import { engineOptions } from '../core/settings/stored.js';
import { usageError, type Invocation } from './arguments.js';
import type { PatternCall } from './call.js';
import { notifyHint } from './output/errors.js';
import { exists, expandWildcards, isFile, isFolder } from './wildcards.js';

/** These name a folder, but are common replacements. */
const ONLY_DOTS_AND_SLASHES = /^[./\\]*$/;

/**
 * PowerShell drops an empty argument, so `replace TODO '' a.md b.md` arrives with `a.md` as its replacement. This
 * returns the existing paths that the replacement names, or none if it was given in a way that cannot be dropped.
 */
export function pathsNamedByReplacement(invocation: Invocation, { task, rest }: PatternCall): string[] {
  if (task.method !== 'pcrereplace' || !mayBeLost(invocation) || ONLY_DOTS_AND_SLASHES.test(task.replace))
    return [];
  // On Windows `*.md` arrives unexpanded. A plain `*` or `?` is more likely meant as text.
  const paths = extname(task.replace) === '' ? [task.replace] : expandWildcards([task.replace]);
  // A folder's name is a common replacement for file names, so it counts only if other folders are being renamed.
  return paths.filter(
    (path) => isFile(path) || (invocation.command === 'rename' && isFolder(path) && rest.some(isFolder)),
  );
}

/**
 * Gives a hint if the replacement seems to be the first of the files, and throws if `--write` would use it. Only the
 * start of that file is searched here, because a match in this process cannot be killed. `runPattern` searches the
 * rest.
 */
export function checkForLostReplacement(invocation: Invocation, call: PatternCall): void {
  const { command, flags } = invocation;
  const { task, rest, settings } = call;
  if (task.method !== 'pcrereplace' || !mayBeLost(invocation)) return;
  const writes = flags.write === true && !flags.diff;
  if (command === 'replace' && flags.recursive) return checkForTree(task, rest, writes);

  const paths = pathsNamedByReplacement(invocation, call);
  const [first] = paths;
  if (first === undefined || (rest.length === 0 && !writes)) return;

  const checker = new FixChecker(() => Engine.open(engineOptions(settings)), patternOptionsOf(task));
  const subjects =
    command === 'rename' ? paths.map((path) => nameOf(path, flags.stem === true)) : [startOf(first)];
  const isMatched = checker.finds(task.pattern, subjects);
  const extension = extname(task.replace);
  const isLikeTheOthers = isFile(first)
    ? rest.some((path) => extname(path) === extension)
    : flags.recursive === true;
  const isLikely = !isNameForName(task) && (isMatched || isLikeTheOthers);

  if (isLikely) notifyHint(lostReplacementHint(task.replace));
  if (writes && (isMatched || (isLikely && process.platform === 'win32')))
    throw lostReplacementError(task.replace);
}

/** A pattern such as `old\.png` suggests that one file name really is to be replaced by another. */
function isNameForName({ pattern, replace }: ReplaceTask): boolean {
  return extname(replace) !== '' && pattern.includes(extname(replace));
}

function mayBeLost({ flags, hasJoinedReplacement }: Invocation): boolean {
  return !hasJoinedReplacement && (flags.saved === undefined || flags.with !== undefined);
}

/**
 * `replace -r TODO '' src` would arrive as "replace TODO by src, in the current folder". No match is needed to refuse
 * that, because a whole tree is at stake.
 */
function checkForTree(task: ReplaceTask, paths: string[], writes: boolean): void {
  const { replace } = task;
  if (writes && process.platform === 'win32' && replace === "''")
    throw usageError("in cmd, '' is two quotes; write --with= to delete the matches", 'replace');
  const namesPath = expandWildcards([replace]).some(exists);
  const seemsMeant = paths.length > 0 && (/^[/\\*?]$/.test(replace) || isNameForName(task));
  if (!namesPath || seemsMeant) return;
  if (writes) throw lostReplacementError(replace);
  notifyHint(lostReplacementHint(replace));
}

/** The name or stem, as a rename's pattern sees it. */
function nameOf(path: string, stem: boolean): string {
  const name = basename(path).normalize('NFC');
  return stem && isFile(path) ? withoutExtension(name) : name;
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
