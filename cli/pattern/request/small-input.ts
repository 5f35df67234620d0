import { readFileSync } from 'node:fs';
import { STANDARD_INPUT } from '../../../core/files/byte-source.js';
import { stampOf } from '../../../core/files/file-stamp.js';
import type { Input, Plan } from '../../../core/run/plan.js';
import { SMALL_INPUT } from './limits.js';
import type { StandardInput } from './standard-input.js';

/** Returns the plan with all its inputs preloaded, or `undefined` if they are large, could block, or cannot be read. */
export function preloadIfSmall(plan: Plan, stdin: StandardInput | undefined): Plan | undefined {
  let room = SMALL_INPUT.bytes - (plan.string?.length ?? 0);
  if (room < 0 || plan.inputs.length > SMALL_INPUT.files || plan.mustNotMatch.length > 0) return undefined;
  let piped = stdin?.whole();
  const inputs: Input[] = [];
  try {
    for (const { name, isFound } of plan.inputs) {
      const stamp = name === STANDARD_INPUT ? undefined : stampOf(name);
      const bytes = stamp ? stamp.size <= room && readFileSync(name) : piped;
      if (!bytes || (room -= bytes.length) < 0) return undefined;
      inputs.push({ name, isFound, preloaded: { base64: bytes.toString('base64'), stamp } });
      // If standard input is named again, it is empty by then.
      if (!stamp) piped = Buffer.alloc(0);
    }
    return { ...plan, inputs };
  } catch {
    return undefined;
  }
}
