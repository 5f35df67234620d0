import * as v from 'valibot';
import { ACTIONS, REPLACE_MODES, type Action, type ReplaceMode } from './contract.js';

/** A pattern with its replacement and options, as typed into the app's fields. */
export interface PatternDraft {
  pattern: string;
  replace: string;
  mode: ReplaceMode;
  fixed?: boolean;
  ignoreCase?: boolean;
  unicode?: boolean;
  max?: number;
}

/** What quick match shows. */
export interface Draft extends PatternDraft {
  subject: string;
  /** `capture` comes only from a script's job. */
  action: Action | 'capture';
  /** From a script's job: the group that it captures, or the one match that it asks for. */
  index?: number | string;
  /** The saved pattern that the draft was loaded from. */
  savedName?: string;
}

export const PATTERN_DRAFT_ENTRIES = {
  pattern: v.string(),
  replace: v.string(),
  mode: v.picklist(REPLACE_MODES),
  fixed: v.optional(v.boolean()),
  ignoreCase: v.optional(v.boolean()),
  unicode: v.optional(v.boolean()),
  max: v.optional(v.number()),
};

/** The schema of a draft that a page asks to keep. The subject is optional. */
export const KEPT_DRAFT = v.object({
  ...PATTERN_DRAFT_ENTRIES,
  // Release 2.2.0 also had the action "test".
  action: v.fallback(v.picklist([...ACTIONS, 'capture']), 'match'),
  index: v.optional(v.union([v.number(), v.string()])),
  savedName: v.optional(v.string()),
  subject: v.optional(v.string()),
});

export const SORTS = ['name', 'date', 'given'] as const;
export const KINDS = ['files', 'folders'] as const;

/** The allowed ranges of a rename's counter options. Within them the counter never loses precision. */
export const RENAME_RANGES = {
  start: { min: -999_999_999_999, max: 999_999_999_999 },
  step: { min: -999_999_999, max: 999_999_999 },
  pad: { min: 0, max: 99 },
};

/** The options of a rename, shared by the command and the Rename view. */
export interface RenameOptions {
  stem?: boolean;
  recursive?: boolean;
  only?: (typeof KINDS)[number];
  sort?: (typeof SORTS)[number];
  perFolder?: boolean;
  keepPairs?: boolean;
  start?: number;
  step?: number;
  /** The least number of digits. */
  pad?: number;
  add?: number | bigint;
}
