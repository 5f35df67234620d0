import type { Hint } from '../../protocol/contract.js';
import { XypcreError } from '../../protocol/errors.js';

/** What the command says when its replacement is a file's name, as if the real one had been left out. */

function advice(replacement: string): string {
  return `“${replacement}” is the name of a file here. Was the replacement left out? PowerShell drops an empty one. Write --with= for an empty replacement, or --with=TEXT for any other.`;
}

export function lostReplacementHint(replacement: string): Hint {
  return { kind: 'missing_replacement', message: `The replacement ${advice(replacement)}` };
}

export function lostReplacementError(replacement: string): XypcreError {
  return new XypcreError(
    'bad_params',
    `nothing has been changed, because the replacement ${advice(replacement)}`,
  );
}
