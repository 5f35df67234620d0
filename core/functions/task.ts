import type { PatternOptions, ReplaceMode, SavedPattern } from '../../protocol/contract.js';
import { badParam } from '../../protocol/errors.js';
import type { HintContext } from '../../protocol/hint-context.js';
import type { Checked } from '../../protocol/methods.js';
import { findSaved } from '../../protocol/saved-pattern.js';
import { checkSeparator } from './token-formats.js';

/** The methods that search subjects for a pattern's matches. */
const FUNCTIONS = [
  'pcrematch',
  'pcrecapture',
  'pcresplit',
  'pcrereplace',
  'pcretest',
  'matches',
  'locate',
] as const;

/** The methods that take a pattern. */
export const PATTERN_METHODS = [...FUNCTIONS, 'explain', 'diagnose', 'check'] as const;

export type PatternMethod = (typeof PATTERN_METHODS)[number];

export type TaskOf<M extends PatternMethod> = M extends unknown
  ? Omit<Checked<M>, 'string' | 'saved'> & { method: M; pattern: string }
  : never;

export type TokenTask = TaskOf<'pcrematch' | 'pcrecapture' | 'pcresplit'>;
export type ReplaceTask = TaskOf<'pcrereplace'> & { replace: string; mode: ReplaceMode };

/** What a worker is to do with a subject: a checked call, with any saved pattern filled in. */
export type PatternTask = ReplaceTask | TaskOf<Exclude<PatternMethod, 'pcrereplace'>>;
export type FunctionTask = Extract<PatternTask, { method: (typeof FUNCTIONS)[number] }>;
/** An internal task of the app's pages, not a method of the service. */
export type HintsTask = HintContext & { method: 'hints' };
/** The app's "Why?". `each` is the separator of a subject that is really a list. */
export type WhyTask = PatternOptions & { method: 'why'; pattern: string; each?: string };
/** Runs a `Plan` for the command, which arrives as JSON in place of a subject. The command enforces its own timeout. */
export type PlanTask = { method: 'command.run'; timeoutMs: 0 };
export type Task =
  | PatternTask
  | HintsTask
  | WhyTask
  | PlanTask
  | (Omit<Checked<'pcretoken'>, 'data'> & { method: 'pcretoken' });

export function isFunction(task: Task): task is FunctionTask {
  return (FUNCTIONS as readonly string[]).includes(task.method);
}

/** Picks out the options that affect how a pattern compiles. */
export function patternOptionsOf({ fixed, ignoreCase, unicode, dialect }: PatternOptions): PatternOptions {
  return { fixed, ignoreCase, unicode, dialect };
}

export function hintContextOf(task: PatternTask, outcome: HintContext['outcome']): HintContext {
  const replacement = task.method === 'pcrereplace' ? task : undefined;
  return {
    ...patternOptionsOf(task),
    pattern: task.pattern,
    replacement,
    isTest: task.method === 'pcretest',
    outcome,
  };
}

/**
 * Turns checked parameters into a task. If the call names a saved pattern, that supplies whatever the call leaves out.
 */
export function toTask(
  method: PatternMethod,
  params: Checked<PatternMethod>,
  savedPatterns: readonly SavedPattern[],
): PatternTask {
  const { string, saved: name, ...given } = params as Checked<'pcrereplace'> & Partial<Checked<'pcresplit'>>;
  if (name !== undefined && given.pattern !== undefined) throw badParam('saved', 'cannot go with a pattern');
  const saved = name === undefined ? undefined : findSaved(savedPatterns, name, 'saved');
  const task = Object.assign(given, { method });

  task.pattern ??= saved?.pattern;
  if (task.pattern === undefined) throw badParam('pattern', 'is required');
  if (saved) for (const option of ['fixed', 'ignoreCase', 'unicode'] as const) task[option] ??= saved[option];
  if (method === 'pcrereplace') {
    task.replace ??= saved?.replace;
    task.mode ??= saved?.mode ?? 'xypcre';
    task.max ??= saved?.max;
    if (task.replace === undefined)
      throw badParam('replace', `is required${saved ? ': the saved pattern has none' : ''}`);
  }
  if (task.format !== undefined && task.dialect !== 'original') checkSeparator(task.format, task.sep ?? '');
  return task as PatternTask;
}
