import type { Hint } from '../../../protocol/contract.js';
import type { HintContext } from '../../../protocol/hint-context.js';

/** A possible hint, whose fixes have not yet been tried on PCRE2. */
export interface Proposal extends Omit<Hint, 'fix'> {
  /** Patterns that may have been meant, the likeliest first. */
  fixes: string[];
  /** The mistake is clear from the pattern alone, so the hint is given even without a subject. */
  isEvident?: boolean;
  /** The hint is given even if no fix compiles, as when the pattern has a second mistake. */
  standsAlone?: boolean;
}

const OPTION_NAMES = {
  fixed: { command: '-F', app: 'the option Plain text' },
  unicode: { command: '-u', app: 'the option All alphabets' },
  extended: { command: '--mode extended', app: 'the extended mode' },
  literal: { command: '--mode literal', app: 'the literal mode' },
  numbering: { command: '--start, --step and --pad', app: 'the fields below it' },
};

export function optionName(option: keyof typeof OPTION_NAMES, { surface = 'command' }: HintContext): string {
  return OPTION_NAMES[option][surface];
}
