import type { PatternOptions, ReplaceMode } from './contract.js';

/** A call and how it went, as hints need to know it. */
export interface HintContext extends PatternOptions {
  pattern: string;
  /** `untried` is for a valid pattern that has had no subject. */
  outcome: 'invalid' | 'untried' | 'unmatched' | 'matched';
  replacement?: { replace: string; mode: ReplaceMode; max?: number };
  isRename?: boolean;
  /** For a test, no match is an answer, and no sign that a flag is missing. */
  isTest?: boolean;
  /** Where the hint is shown, which decides what an option is called. */
  surface?: 'command' | 'app';
}
