import { spawnSync } from 'node:child_process';
import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { COMMANDS } from '../../cli/commands.js';
import { CLI, filesIn, folderOf, start, xypcre } from '../support/processes.js';
import { homeWith, waitFor } from '../support/service.js';

const AWKWARD = `it's "$(touch made)" * \`x\` é`;
const home = homeWith(
  {},
  ['tidy names', AWKWARD, 'year:iso', 'k=v', 'me@host', 'bang!x!'].map((name) => ({ name, pattern: 'a' })),
);

// The shell's `xypcre` is the real one for completions. Otherwise it shows the words that it was given.
const bin = folderOf({
  xypcre: `#!/bin/sh
[ "$1" = completions ] && [ -z "$SHOW" ] && exec '${process.execPath}' '${CLI}' "$@"
printf 'words'; printf '<%s>' "$@"; echo end`,
});
chmodSync(join(bin, 'xypcre'), 0o755);

const SESSIONS = {
  bash: ['bash --norc -i', 'source <(xypcre completions bash)'],
  zsh: ['zsh -f -i', 'bindkey -e; autoload -U compinit; compinit -u -D; source <(xypcre completions zsh)'],
  fish: ['fish --no-config -i', 'xypcre completions fish | source'],
};

// PowerShell's are in test/service/modules.test.ts.
describe.for(Object.keys(SESSIONS))('%s', (shell) => {
  beforeEach(({ skip }) =>
    skip(
      spawnSync(shell, ['-c', 'true']).status !== 0 && !process.env.REQUIRE_DESKTOP,
      `there is no ${shell}`,
    ),
  );
  const cwd = folderOf({ 'notes one.txt': '' });
  const env = { PATH: `${bin}:${process.env.PATH}`, HOME: folderOf({}), TERM: 'vt100', LC_ALL: 'C.UTF-8' };

  /** Types each line in a real shell on a terminal, with Tab after it, and returns the words that then run. */
  async function complete(lines: string[], [command, setUp] = SESSIONS[shell]) {
    const { child, stdout } = start('script', ['-qec', command, '/dev/null'], {
      cwd,
      home,
      env,
      input: null,
    });
    const results = () => [...stdout().matchAll(/words<(.*)>end/g)].map(([, words]) => words.split('><'));
    await waitFor(stdout);
    for (const [index, keys] of [
      `${setUp}; xypcre ready`,
      ...lines.map((line) => `xypcre ${line}\t\x01SHOW=1 `),
    ].entries()) {
      child.stdin.write(`${keys}\r`);
      await waitFor(() => results().length > index);
    }
    child.kill();
    return results().slice(1);
  }

  test('completes commands, flags, values and files', async () => {
    const cases = {
      repl: ['replace'],
      '--ver': ['--version'],
      'match -- --js': ['match', '--', '--js'],
      'match --saved year:i': ['match', '--saved', 'year:iso'],
      'match --saved=k=': ['match', '--saved=k=v'],
      'match --saved me@': ['match', '--saved', 'me@host'],
      'match --saved "ban': ['match', '--saved', 'bang!x!'],
      'status < not': ['status'],
      'replace --bac': ['replace', '--backup'],
      'match --bac': ['match', '--bac'],
      'rename --mode ext': ['rename', '--mode', 'extended'],
      'replace --mode=lit': ['replace', '--mode=literal'],
      'match test not': ['match', 'test', 'notes one.txt'],
      'status not': ['status', 'not'],
      'match --timeout not': ['match', '--timeout', 'not'],
      'open sett': ['open', 'settings'],
      'call patterns.li': ['call', 'patterns.list'],
      'completions fi': ['completions', 'fish'],
    };
    expect(await complete(Object.keys(cases))).toEqual(Object.values(cases));
  });

  test('completes the names of saved patterns, which stay text', async () => {
    const typed = ['ti', 'tidy\\ n', "'ti", 'it', '"it', "'it"];
    const words = await complete(typed.map((start) => `match --saved ${start}`));
    expect(words.map((line) => line.slice(2))).toEqual(
      typed.map((start) => [start.includes('ti') ? 'tidy names' : AWKWARD]),
    );
    expect(Object.keys(filesIn(cwd))).toEqual(['notes one.txt']);
  });

  test('knows every flag of the table', async () => {
    const { stdout } = await xypcre(['completions', shell]);
    const flags = new Set(Object.values(COMMANDS).flatMap((command) => command.flags));
    expect(
      [...flags].filter((name) => !stdout.includes(shell === 'fish' ? `-l ${name}` : `--${name}`)),
    ).toEqual([]);
  });

  if (shell === 'zsh')
    test('works from a folder of fpath too', async () => {
      const folder = folderOf({});
      writeFileSync(join(folder, '_xypcre'), (await xypcre(['completions', 'zsh'])).stdout);
      const setUp = `bindkey -e; fpath+=${folder}; autoload -U compinit; compinit -u -D`;
      expect(await complete(['undo --forg'], ['zsh -f -i', setUp])).toEqual([['undo', '--forget']]);
    });
});

test('another shell is refused by name', async () => {
  expect(await xypcre(['completions', 'csh'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('bash, zsh, fish'),
  });
});
