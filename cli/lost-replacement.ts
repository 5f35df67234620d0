import { basename, extname } from 'node:path';
import { FixChecker } from '../core/advice/hints/fix-checker.js';
import { lostReplacementError, lostReplacementHint } from '../core/advice/hints/lost-replacement.js';
import { SAMPLE_LENGTH } from '../core/advice/hints/sample.js';
import { decodeFile } from '../core/encodings/passage.js';
import { FileSource } from '../core/files/byte-source.js';
import { patternOptionsOf } from '../core/functions/task.js';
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
  const paths = pathsNamedByReplacement(invocation, call);
  const [first] = paths;
  const writes = flags.write === true && !flags.diff;
  if (task.method !== 'pcrereplace') return;
  if (writes && flags.recursive && command === 'replace' && isCmdsEmptyQuotes(invocation, task.replace))
    throw usageError("in cmd, '' is two quotes; write --with= to delete the matches", command);
  if (seemsToNameTree(invocation, task.replace, rest)) {
    notifyHint(lostReplacementHint(task.replace));
    if (writes) throw lostReplacementError(task.replace);
    return;
  }
  if (first === undefined || (rest.length === 0 && !writes)) return;

  const checker = new FixChecker(() => Engine.open(engineOptions(settings)), patternOptionsOf(task));
  const subjects =
    command === 'rename' ? paths.map((path) => nameOf(path, flags.stem === true)) : [startOf(first)];
  const isMatched = checker.finds(task.pattern, subjects);
  const extension = extname(task.replace);
  const isLikeTheOthers = isFile(first)
    ? rest.some((path) => extname(path) === extension)
    : flags.recursive === true;
  // A pattern such as `old\.png` suggests that one file name really is to be replaced by another.
  const isNameForName = extension !== '' && task.pattern.includes(extension);
  const isLikely = !isNameForName && (isMatched || isLikeTheOthers);

  if (isLikely) notifyHint(lostReplacementHint(task.replace));
  if (writes && (isMatched || (isLikely && process.platform === 'win32')))
    throw lostReplacementError(task.replace);
}

function isCmdsEmptyQuotes(invocation: Invocation, replacement: string): boolean {
  return process.platform === 'win32' && replacement === "''" && mayBeLost(invocation);
}

function mayBeLost({ flags, hasJoinedReplacement }: Invocation): boolean {
  return !hasJoinedReplacement && (flags.saved === undefined || flags.with !== undefined);
}

/**
 * `replace -r TODO '' src` would arrive as "replace TODO by src, in the current folder". No match is needed to refuse
 * that, because a whole tree is at stake.
 */
function seemsToNameTree(invocation: Invocation, replacement: string, paths: string[]): boolean {
  if (invocation.command !== 'replace' || !invocation.flags.recursive || !mayBeLost(invocation)) return false;
  if (paths.length > 0) return isFolder(replacement) && !/^[/\\]$/.test(replacement);
  return expandWildcards([replacement]).some(exists);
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
