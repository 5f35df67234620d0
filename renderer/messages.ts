import { messageOf, XypcreError } from '../protocol/errors.js';

/** Errors name a parameter as scripts know it. These are the names to show on screen instead. */
const LABELS: Record<string, string> = {
  pattern: 'The pattern',
  replace: 'The replacement',
  sep: 'The separator',
  name: 'The name',
  to: 'The name',
  shortcut: 'The shortcut',
  max: '“Matches to replace”',
  '--encoding': 'The encoding',
};

/** An error's message, reworded for the screen. `label` names the field, if the error can only be about one. */
export function onScreen(error: unknown, label?: string): string {
  const message = messageOf(error).replace(/; read it with --encoding .*/, '; choose that encoding');
  const { param } = XypcreError.from(error).details;
  const shown = param !== undefined && message.startsWith(param) ? (label ?? LABELS[param]) : undefined;
  return shown === undefined ? message : shown + message.slice(param?.length);
}
