import { hintsFor } from '../core/advice/hints/index.js';
import { hintContextOf } from '../core/functions/task.js';
import { Engine } from '../core/pcre/engine.js';
import { engineOptions } from '../core/settings/stored.js';
import type { HintContext } from '../protocol/hint-context.js';
import type { Invocation } from './arguments.js';
import type { PatternCall } from './call.js';
import { notifyHint } from './output/errors.js';
import { isFile } from './wildcards.js';

/** Says on standard error what a call was probably meant as. `subjects` are the first of its subjects. */
export function giveHints(
  { task, settings }: PatternCall,
  how: Pick<HintContext, 'outcome' | 'isRename'>,
  subjects: string[],
): void {
  const context = { ...hintContextOf(task, how.outcome), ...how };
  hintsFor(context, subjects, () => Engine.open(engineOptions(settings))).forEach(notifyHint);
}

/** A pattern such as `-san` is read as `-s an`, and the file after it as the pattern or the replacement. */
export function hintAtDash({ gluedString, operands }: Invocation, outcome: HintContext['outcome']): void {
  if (gluedString === undefined || (outcome === 'matched' && !operands.some(isFile))) return;
  const message = `${gluedString} was read as -s ${gluedString.slice(gluedString.indexOf('s') + 1)}. Put -- before a pattern that starts with a dash.`;
  notifyHint({ kind: 'dash', message });
}
