import { existsSync } from 'node:fs';
import { substitutionHint } from '../core/advice/hints/pattern-mistakes.js';
import { toTask, type PatternMethod, type PatternTask } from '../core/functions/task.js';
import { effectiveSettings, engineOptions, readStored, settingsFile } from '../core/settings/stored.js';
import type { Settings } from '../protocol/contract.js';
import { stateFolder } from '../protocol/discovery.js';
import { checkParams } from '../protocol/methods.js';
import { expectOperands, type Invocation } from './arguments.js';
import { paramsOf } from './flags.js';
import { notifyHint } from './output/errors.js';
import { notify } from './output/terminal.js';

type TaskFor<M extends PatternMethod> = Extract<PatternTask, { method: M }>;

/** A command that takes a pattern, translated into a checked call of the service's method. */
export interface PatternCall<Task extends PatternTask = PatternTask> {
  task: Task;
  settings: Settings;
  /** The operands after the pattern and the replacement. */
  rest: string[];
  /** The subject, if `--string` gives it. */
  string: string | undefined;
}

export function toCall<M extends PatternMethod>(
  method: M,
  invocation: Invocation,
  maxRest = Infinity,
): PatternCall<TaskFor<M>> {
  const { operands, flags } = invocation;
  const patternOperands =
    flags.saved !== undefined ? 0 : method === 'pcrereplace' && flags.with === undefined ? 2 : 1;
  const sedHint =
    patternOperands === 2 && operands.length === 1 ? substitutionHint(operands[0] ?? '') : undefined;
  if (sedHint) notifyHint(sedHint);
  expectOperands(invocation, patternOperands, patternOperands + maxRest);
  const [pattern, replace = flags.with] = operands.slice(0, patternOperands);
  const params = checkParams(method, {
    ...paramsOf(flags),
    pattern,
    replace,
    string: method === 'explain' || method === 'check' ? undefined : '',
  });

  const home = stateFolder();
  const { stored, faults } = readStored(home);
  if (faults.length > 0)
    notify(`${settingsFile(home)} is damaged (${faults.join('; ')}); using what is sound in it`);
  const task = toTask(method, params, stored.patterns) as TaskFor<M>;
  const settings = effectiveSettings(stored);
  const { engine, libraryPath } = engineOptions(settings);
  if (engine === 'auto' && libraryPath && !existsSync(libraryPath))
    notify(`the PCRE2 library ${libraryPath} is missing; using the wasm engine`);
  return { task, settings, rest: operands.slice(patternOperands), string: flags.string };
}
