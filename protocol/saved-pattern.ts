import type { Action, SavedPattern } from './contract.js';
import { badParam } from './errors.js';

export function actionOf({ action, replace }: SavedPattern): Action {
  return action ?? (replace === undefined ? 'match' : 'replace');
}

/** `param` is the parameter that the error names if there is no such saved pattern. */
export function findSaved(patterns: readonly SavedPattern[], name: string, param: string): SavedPattern {
  const saved = patterns.find((candidate) => candidate.name === name);
  if (!saved) throw badParam(param, `${JSON.stringify(name)} is not the name of a saved pattern`);
  return saved;
}
