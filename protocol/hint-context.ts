import type { PatternOptions, ReplaceMode } from './contract.js';

/** A call and its outcome: what hints are chosen from. */
export interface HintContext extends PatternOptions {
  pattern: string;
  /** `untried` means that the pattern is valid, but there was no subject to search. */
  outcome: 'invalid' | 'untried' | 'unmatched' | 'matched';
  replacement?: { replace: string; mode: ReplaceMode; max?: number };
  isRename?: boolean;
  /** For `pcretest`, "no match" is a normal answer, so it prompts no hint about a missing flag. */
  isTest?: boolean;
  /** Where the hint is shown, which decides what an option is called. */
  surface?: 'command' | 'app';
}
