import type { FunctionTask } from '../../core/functions/task.js';
import type { Why } from '../../protocol/bridge.js';

const MAX_CURES = 1000;

/** The diagnosis whose suggestion last finished a job, for each pattern that has been cured. */
export class KnownCures {
  private readonly byPattern = new Map<string, Why>();

  of(task: FunctionTask): Why | undefined {
    return this.byPattern.size > 0 ? this.byPattern.get(keyOf(task)) : undefined;
  }

  add(task: FunctionTask, why: Why): void {
    const { byPattern } = this;
    byPattern.set(keyOf(task), why);
    if (byPattern.size > MAX_CURES) byPattern.delete(byPattern.keys().next().value as string);
  }
}

function keyOf({
  pattern,
  fixed = false,
  ignoreCase = false,
  unicode = false,
  dialect = 'pcre2',
}: FunctionTask): string {
  return `${fixed},${ignoreCase},${unicode},${dialect},${pattern}`;
}
