import type { Explanation, PatternOptions } from '../../../protocol/contract.js';
import { XypcreError } from '../../../protocol/errors.js';
import { patternOptionsOf } from '../../functions/task.js';
import type { Engine } from '../../pcre/engine.js';
import { hintsFor } from '../hints/index.js';
import { describeParts } from './parts.js';

/**
 * Says what each part of a pattern does on this engine, whether the pattern is valid, and how to fix likely mistakes.
 */
export function explain(engine: Engine, pattern: string, given: PatternOptions = {}): Explanation {
  const options = patternOptionsOf(given);
  const error = errorIn(engine, pattern, options);
  return {
    parts: describeParts(pattern, { ...options, version: engine.info.pcre2 }, error),
    hints: hintsFor({ ...options, pattern, outcome: error ? 'invalid' : 'untried' }, [], () => engine),
    error,
  };
}

function errorIn(engine: Engine, pattern: string, options: PatternOptions): Explanation['error'] {
  try {
    engine.compile(pattern, options);
    return null;
  } catch (error) {
    if (!(error instanceof XypcreError) || error.kind !== 'bad_pattern') throw error;
    return { message: error.message, offset: error.details.offset ?? 0 };
  }
}
