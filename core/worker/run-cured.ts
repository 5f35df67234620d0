import { isMatchLimit, XypcreError } from '../../protocol/errors.js';
import { groupsRead } from '../functions/groups-read.js';
import { patternOptionsOf, type FunctionTask } from '../functions/task.js';
import type { Engine } from '../pcre/engine.js';
import { onInterpreter } from '../pcre/jit-bugs.js';
import { parsePattern } from '../syntax/parse.js';
import type { Answer, Cure, Subject, TaskRequest } from './messages.js';
import { subjectsOf } from './raw-subjects.js';
import { runTask } from './run-task.js';

/** Runs a function with a cure in place of its pattern. docs/cures.md has the rules. */

/**
 * Returns `undefined` if the cure does not suit the call, or if PCRE2 gives up on it. Cures are full of the atomic and
 * possessive groups around which the JIT has bugs, so the interpreter runs them.
 */
export function runCure(
  engine: Engine,
  task: FunctionTask,
  subject: Subject,
  cure: Cure,
): Buffer[] | undefined {
  if (cure.suggestion === null || !suits(cure, engine, task)) return undefined;
  try {
    return runTask(engine, { ...task, pattern: onInterpreter(cure.suggestion) }, subject);
  } catch (error) {
    if (isMatchLimit(error)) return undefined;
    throw error;
  }
}

/** Whether every group that the call reads is sure to capture the same under the cure. */
function suits({ changedGroups }: Cure, engine: Engine, task: FunctionTask): boolean {
  const read = groupsRead(task, engine.compile(task.pattern, task));
  return (
    read.length === 0 || !(read.some((group) => changedGroups.includes(group)) || hasRecursion(task.pattern))
  );
}

/** What a recursion has captured can leak out in the interpreter, where it does not in the JIT. */
function hasRecursion(pattern: string): boolean {
  return parsePattern(pattern).tokens.some(({ kind }) => kind === 'recursion');
}

/** Diagnoses a slow call, and runs it with the suggestion. */
export async function findAndRunCure(
  engine: Engine,
  task: FunctionTask,
  subject: Subject,
  { cure: earlier, findCure }: TaskRequest,
): Promise<Answer> {
  const { answerWhy } = await import('../advice/diagnosis/diagnose.js');
  const { pattern } = task;
  const forJob = { groupsRead: groupsRead(task, engine.compile(pattern, task)) };
  const search = { engine, pattern, options: patternOptionsOf(task), forJob };
  const each = task.method === 'pcrereplace' ? task.each : undefined;
  const found = await answerWhy(search, subjectsOf(subject, each), each ? undefined : findCure?.index);
  const result = runCure(engine, task, subject, found.diagnosis);
  if (result) return [{ found }, result];
  // The job's own worker is running an earlier cure, which may be slower on this subject than the pattern itself.
  if (earlier && suits(earlier, engine, task)) return [{}, runTask(engine, task, subject)];
  throw new XypcreError('unavailable', 'no cure was found');
}
