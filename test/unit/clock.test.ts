import { expect, test } from 'vitest';
import { cpuTimeBudget, processorTime, sleepSync } from '../../core/runtime/clock.js';

test('an allowance is used up by work, and not by waiting', () => {
  const started = processorTime();
  const inTime = cpuTimeBudget(300);
  sleepSync(350);
  expect(inTime()).toBe(true);
  while (inTime());
  expect(processorTime() - started).toBeGreaterThanOrEqual(300);
});
