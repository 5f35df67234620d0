import { hintsFor } from '../core/advice/hints/index.js';
import { situationOf } from '../core/functions/task.js';
import { Engine } from '../core/pcre/engine.js';
import { engineOptions } from '../core/settings/stored.js';
import type { Situation } from '../protocol/situation.js';
import type { Invocation } from './arguments.js';
import type { Call } from './call.js';
import { notifyHint } from './output/errors.js';
import { isFile } from './wildcards.js';

/** Says on standard error what a call was probably meant as. `subjects` are the first of its subjects. */
export function giveHints(
  { task, settings }: Call,
  how: Pick<Situation, 'outcome' | 'isRename'>,
  subjects: string[],
): void {
  const situation = { ...situationOf(task, how.outcome), ...how };
  hintsFor(situation, subjects, () => Engine.open(engineOptions(settings))).forEach(notifyHint);
}

/** A pattern such as `-san` is read as `-s an`, and the file after it as the pattern or the replacement. */
export function hintAtDash({ gluedString, operands }: Invocation, outcome: Situation['outcome']): void {
  if (gluedString === undefined || (outcome === 'matched' && !operands.some(isFile))) return;
  const message = `${gluedString} was read as -s ${gluedString.slice(gluedString.indexOf('s') + 1)}. Put -- before a pattern that starts with a dash.`;
  notifyHint({ kind: 'dash', message });
}
