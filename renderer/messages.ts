import { messageOf, XypcreError } from '../protocol/errors.js';

/** The service names a parameter as scripts know it. These are the names on the screen. */
const LABELS: Record<string, string> = {
  pattern: 'The pattern',
  replace: 'The replacement',
  sep: 'The separator',
  name: 'The name',
  to: 'The name',
  max: '“Matches to replace”',
  '--encoding': 'The encoding',
};

/** An error's message in the words of the screen. `label` is that of the one field that it can be about. */
export function onScreen(error: unknown, label?: string): string {
  const message = messageOf(error).replace(/; read it with --encoding .*/, '; choose that encoding');
  const { param } = XypcreError.from(error).details;
  const shown = param !== undefined && message.startsWith(param) ? (label ?? LABELS[param]) : undefined;
  return shown === undefined ? message : shown + message.slice(param?.length);
}
