import type { Hint } from '../../../protocol/contract.js';
import { XypcreError } from '../../../protocol/errors.js';

/** What the command says when its replacement is a file's name, which suggests that the shell dropped the real one. */

export function lostReplacementHint(replacement: string): Hint {
  return {
    kind: 'missing_replacement',
    message: `The replacement “${replacement}” is the name of a file or folder here. Was the replacement left out? PowerShell drops an empty one; write --with= for that.`,
  };
}

export function lostReplacementError(replacement: string): XypcreError {
  return new XypcreError(
    'bad_params',
    `nothing has been changed, because “${replacement}” seems to be one of the files, and not the replacement; give that after an equals sign, as --with=TEXT, or --with= for none`,
  );
}
