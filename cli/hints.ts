import { hintsFor } from '../core/advice/hints/index.js';
import { hintContextOf } from '../core/functions/task.js';
import { Engine } from '../core/pcre/engine.js';
import { engineOptions } from '../core/settings/stored.js';
import type { HintContext } from '../protocol/hint-context.js';
import type { Invocation } from './arguments.js';
import type { PatternCall } from './call.js';
import { notifyHint } from './output/errors.js';
import { isFile } from './wildcards.js';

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
