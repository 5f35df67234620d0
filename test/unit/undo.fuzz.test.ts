import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { mountExfat } from '../support/exfat.js';
import { scratchFolder } from '../support/processes.js';
import { story, World } from '../support/rename-world.js';

vi.mock('node:fs', async (original) => {
  const { mortal } = await import('../support/kill-switch.js');
  const fs = await original<typeof import('node:fs')>();
  const changing = ['writeSync', 'renameSync', 'unlinkSync', 'rmSync'];
  return { ...fs, ...Object.fromEntries(changing.map((name) => [name, mortal(fs[name])])) };
});
vi.mock('../../core/rename/journal/move.js', async (original) => {
  const { mortal } = await import('../support/kill-switch.js');
  const move = await original<typeof import('../../core/rename/journal/move.js')>();
  return { ...move, moveWithoutOverwriting: mortal(move.moveWithoutOverwriting) };
});

function playStories(base: string, runs: { quick: number; long: number }, remount?: () => void) {
  const home = scratchFolder();
  World.seen = { killedInCycle: 0, killedUndo: 0, blockedUndo: 0 };
  fc.assert(
    fc.property(story, (events) => new World(base, home, remount).play(events)),
    { numRuns: import.meta.env.MODE === 'long' ? runs.long : runs.quick },
  );
  expect(Math.min(...Object.values(World.seen))).toBeGreaterThan(0);
}

const timeout = import.meta.env.MODE === 'long' ? 0 : 300_000;

test(
  'whatever happens between renames and undos, nothing is lost and the first names come back',
  { timeout },
  () => {
    playStories(scratchFolder(), { quick: 250, long: 20_000 });
  },
);

test('the same holds on exFAT, with remounts', { timeout }, ({ skip }) => {
  const volume = mountExfat();
  if (typeof volume === 'string') return skip(volume);
  playStories(volume.root, { quick: 50, long: 2000 }, volume.remount);
});
