import type { ReplaceMode, SavedPattern } from './contract.js';
import { badParam } from './errors.js';
import type { Checked } from './methods.js';
import { findSaved } from './saved-pattern.js';
import { checkSeparator } from './tokens.js';

export type PatternMethod = 'pcrematch' | 'pcrecapture' | 'pcresplit' | 'pcrereplace' | 'matches' | 'locate';

type TaskOf<M extends PatternMethod> = Omit<Checked<M>, 'string' | 'saved'> & { method: M; pattern: string };

export type TokenTask = TaskOf<'pcrematch'> | TaskOf<'pcrecapture'> | TaskOf<'pcresplit'>;
export type ReplaceTask = TaskOf<'pcrereplace'> & { replace: string; mode: ReplaceMode };

/** What to do with a subject: a checked call whose saved pattern has been looked up. */
export type PatternTask = TokenTask | ReplaceTask | TaskOf<'matches'> | TaskOf<'locate'>;
export type Task = PatternTask | (Omit<Checked<'pcretoken'>, 'data'> & { method: 'pcretoken' });

export function toTask(
  method: PatternMethod,
  params: Checked<PatternMethod>,
  savedPatterns: readonly SavedPattern[],
): PatternTask {
  if (params.saved !== undefined && params.pattern !== undefined)
    throw badParam('saved', 'cannot go with a pattern');
  const saved = params.saved === undefined ? undefined : findSaved(savedPatterns, params.saved, 'saved');
  const pattern = params.pattern ?? saved?.pattern;
  if (pattern === undefined) throw badParam('pattern', 'is required');
  const { timeoutMs } = params;

  if (method === 'matches' || method === 'locate') {
    return { method, pattern, timeoutMs, limit: (params as Checked<'matches'>).limit };
  }
  if (method === 'pcrereplace') {
    const { replace = saved?.replace, mode = saved?.mode ?? 'xypcre' } = params as Checked<'pcrereplace'>;
    if (replace === undefined)
      throw badParam('replace', `is required${saved ? ': the saved pattern has none' : ''}`);
    return { method, pattern, timeoutMs, replace, mode };
  }
  const { index, format, sep } = params as Checked<'pcrecapture'>;
  checkSeparator(format, sep);
  return { method, pattern, timeoutMs, index, format, sep } as TokenTask;
}
