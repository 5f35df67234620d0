import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { buildRelease, isInHistory, RELEASES } from '../../scripts/releases.js';
import { CLI, start } from '../support/processes.js';
import { INTENDED } from './intended.js';
import { openRoutes, runCommand } from './program.js';
import { anyCall } from './random-calls.js';
import { anyCommand } from './random-commands.js';

/** The same seeded calls run on each release and on the working tree. Only what `INTENDED` lists may differ. */

const SCALE = import.meta.env.MODE === 'long' ? 10 : 1;
const MINUTES = 60_000;
const commands = fc.sample(anyCommand, { numRuns: 400 * SCALE, unbiased: true });
const calls = fc.sample(anyCall, { numRuns: 1000 * SCALE, unbiased: true });

/** `XYPCRE_UNDER_TEST` names another build's command, to be compared in place of the working tree's. */
const ours = process.env.XYPCRE_UNDER_TEST ?? CLI;

const hasHistory = RELEASES.every(isInHistory);
if (!hasHistory) {
  const reason = "this checkout lacks the releases' commits (git fetch --unshallow gets them)";
  if (process.env.CI) throw new Error(`The comparison with the releases is required, but ${reason}.`);
  console.warn(`The comparison with the releases was skipped: ${reason}.`);
}

const ourOutcomes = new Map();
function ourOutcome(command) {
  if (!ourOutcomes.has(command)) ourOutcomes.set(command, runCommand(ours, command));
  return ourOutcomes.get(command);
}

/** Tells whether a release's help lists all the flags of a command line. */
async function flagCheckOf(cli: string) {
  const helps = {};
  for (const name of new Set(commands.map(({ args }) => args[0])))
    helps[name] = (await start(process.execPath, [cli, name, '--help']).done).stdout;
  return ({ args: [name, ...rest] }) =>
    rest
      .slice(0, rest.indexOf('--'))
      .every((word) => new RegExp(` ${word.split('=')[0]}[, ]`).test(helps[name]));
}

describe.skipIf(!hasHistory).for(RELEASES)(
  'beside release $version',
  { timeout: 10 * SCALE * MINUTES },
  (release) => {
    let cli: string;
    beforeAll(() => void (cli = buildRelease(release)), 10 * MINUTES);
    const intended = INTENDED.filter(({ releases }) => releases.includes(release.version));
    const unlisted = (compared) =>
      compared.filter(
        (own) => !isDeepStrictEqual(own.before, own.now) && !intended.some(({ covers }) => covers(own)),
      );

    async function compareCommand(command) {
      const [before, now] = await Promise.all([runCommand(cli, command), ourOutcome(command)]);
      return { ...command, before, now };
    }

    async function callComparer() {
      const [theirs, own] = await Promise.all([cli, ours].map(openRoutes));
      return async (route: string, call) => ({
        ...call,
        before: await theirs[route](call),
        now: await own[route](call),
      });
    }

    test('commands print the same, exit alike and leave the same files', async () => {
      const compared = [];
      for (const command of commands.filter(await flagCheckOf(cli)))
        compared.push(await compareCommand(command));
      expect(unlisted(compared)).toEqual([]);
      expect(compared.filter(({ now }) => now.status === 0).length).toBeGreaterThan(commands.length / 4);
      expect(compared.filter(({ now }) => now.undo).length).toBeGreaterThan(5);
    });

    test.for(['socket', 'drop folder'])('calls by the %s get the same answers', async (route) => {
      const compare = await callComparer();
      const compared = [];
      for (const call of calls) compared.push(await compare(route, call));
      expect(unlisted(compared)).toEqual([]);
      expect(compared.filter(({ now }) => 'result' in now).length).toBeGreaterThan(calls.length / 2);
    });

    test.for(intended)('it is intended that $reason', async ({ example, covers }) => {
      const compared = await (example.args
        ? compareCommand(example)
        : (await callComparer())('socket', example));
      expect(compared.now).not.toEqual(compared.before);
      expect(covers(compared)).toBe(true);
    });
  },
);
