import { extname } from 'node:path';
import { hintsFor } from '../core/advice/hints/index.js';
import { hintContextOf } from '../core/functions/task.js';
import { Engine } from '../core/pcre/engine.js';
import { engineOptions } from '../core/settings/stored.js';
import type { HintContext } from '../protocol/hint-context.js';
import type { Invocation } from './arguments.js';
import type { PatternCall } from './call.js';
import { notifyHint } from './output/errors.js';
import { notify } from './output/terminal.js';
import { isFile, isFolder } from './wildcards.js';

/** Prints hints on standard error. `subjects` are the call's first few subjects. */
export function giveHints(
  { task, settings }: PatternCall,
  how: Pick<HintContext, 'outcome' | 'isRename'>,
  subjects: string[],
): void {
  const context = { ...hintContextOf(task, how.outcome), ...how };
  hintsFor(context, subjects, () => Engine.open(engineOptions(settings))).forEach(notifyHint);
}

/**
 * Gives a hint if a pattern such as `-san` seems to have been read as `-s an`, which makes the next file name the
 * pattern.
 */
export function hintAtDash({ gluedString, operands }: Invocation, outcome: HintContext['outcome']): void {
  if (gluedString === undefined || (outcome === 'matched' && !operands.some(isFile))) return;
  const message = `${gluedString} was read as -s ${gluedString.slice(gluedString.indexOf('s') + 1)}. Put -- before a pattern that starts with a dash.`;
  notifyHint({ kind: 'dash', message });
}

/** cmd passes single quotes on as text, so a pattern in them finds nothing, and a replacement in them inserts them. */
export function hintAtQuotes({ task }: PatternCall, hasMatched: boolean): void {
  if (process.platform !== 'win32') return;
  const isPatternQuoted = !hasMatched && task.pattern.startsWith("'");
  const isReplacementQuoted =
    task.method === 'pcrereplace' && /^'.*'$/s.test(task.replace) && !task.pattern.includes("'");
  if (!isPatternQuoted && !isReplacementQuoted) return;
  const message = `The single quotes are part of the ${isPatternQuoted ? 'pattern' : 'replacement'}. In cmd, only double quotes enclose an argument, and --with= is the empty replacement.`;
  notifyHint({ kind: 'quotes', message });
}

/** `-r *.txt` reads as "all such files in the tree", but the wildcard names only those of one folder. */
export function noteIfNoFolder({ flags }: Invocation, paths: string[]): void {
  if (!flags.recursive || paths.some(isFolder)) return;
  // A path that is missing has an error of its own, unless it is a wildcard that found nothing.
  if (!paths.some((path) => isFile(path) || /[*?]/.test(path))) return;
  const glob = `*${extname(paths[0] ?? '')}`;
  notify(
    `-r has no effect, as no path is a folder; for such files at any depth, write --include "${glob}" and name the folder`,
  );
}
