import { copyFileSync, cpSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { COMMANDS } from '../../cli/commands.js';
import { windowsExamples } from '../../cli/help.js';
import { buildWindowsLauncher } from '../../scripts/windows-launcher.js';
import { examplesIn } from '../support/docs.js';
import { folderOf, HANG, scratchFolder, start } from '../support/processes.js';
import { waitFor } from '../support/service.js';
import { inWindows, underWine, windowsNode, windowsPath } from '../support/windows.js';

describe.runIf(windowsNode)('xypcre.exe, from cmd', { timeout: 180_000 }, () => {
  const built = join(scratchFolder(), 'xypcre.exe');
  const launcher = windowsPath(built);
  beforeAll(() => buildWindowsLauncher(built));

  test('a .bat file goes on after each command, with its errorlevel', async () => {
    // Non-ASCII text is in variables, because a .bat file is read in the console's code page.
    const env = { WORD: 'größe 名', FOLDER: 'Zoë dir' };
    const commands = [
      String.raw`xypcre replace "^a|b$" X -s aab`,
      `xypcre capture """(.*?) & " -s "say ""%WORD% & so"`,
      'xypcre test "^b" -s ab',
      'xypcre match "(" -s a 2>nul',
      'xypcre replace -r "^old|none" "%WORD%" "%FOLDER%" --write',
      'xypcre rename -r "^(a|b) " "%WORD% " "%FOLDER%" --write >nul',
      'xypcre test -r . --files-with-matches',
      'xypcre undo 2>nul',
      'echo piped| xypcre match "^p\\w+"',
      'call xypcre.cmd match "b+ c" -s "abb c"',
    ];
    const outcome = await inWindows(
      async ({ install, batch, write, files }, data) => {
        write({ 'Zoë dir/a 1.txt': 'old old', 'Zoë dir/sub/b 2.txt': 'none' });
        const lines = data.commands.flatMap((command) => [command, 'echo [%errorlevel%]']);
        return [await batch(lines, { ...install(data.launcher), ...data.env }), files()];
      },
      { commands, env, launcher },
    );
    expect(outcome).toEqual([
      `XaX[0]
größe 名
[0]
[1]
[2]
xypcre: made 2 replacements in 2 files
[0]
[0]
Zoë dir\\größe 名 1.txt
Zoë dir\\sub\\größe 名 2.txt
[0]
[0]
piped
[0]
bb c
[0]
`,
      { 'Zoë dir/a 1.txt': 'größe 名 old', 'Zoë dir/sub/b 2.txt': 'größe 名' },
    ]);
  });

  test('arguments arrive untouched, a caret without quotes too, as PowerShell passes it', async () => {
    const subjects = ['^a', '', 'a"b\\', ' %PATH% !x! & | ', '\\\\"', 'a\nb'];
    const printed = await inWindows(
      async ({ install, start }, data) => {
        const env = install(data.launcher);
        const program = `${env.PATH.split(';')[0]}\\xypcre.exe`;
        const runs = data.subjects.map(
          (subject) => start(program, ['replace', '^', '>', '-s', subject]).done,
        );
        return (await Promise.all(runs)).map(({ stdout }) => stdout);
      },
      { subjects, launcher },
    );
    expect(printed).toEqual(subjects.map((subject) => `>${subject}`));
  });

  test('the command and its worker end when the launcher is killed', async () => {
    const ended = await inWindows(
      async ({ install, start, write, waitFor, childrenOf, isRunning }, data) => {
        write({ long: data.HANG.string });
        const program = `${install(data.launcher).PATH.split(';')[0]}\\xypcre.exe`;
        // Detached, so that Node's own job object does not hold it.
        const { child } = start(program, ['match', data.HANG.pattern, 'long'], { detached: true });
        const command = await waitFor(() => childrenOf(child.pid)[0]);
        const worker = await waitFor(() => childrenOf(command)[0]);
        child.kill();
        return waitFor(() => !isRunning(command) && !isRunning(worker));
      },
      { HANG, launcher },
    );
    expect(ended).toBe(true);
  });

  // Node cannot make a console. Under Wine, `script` gives a program one.
  test.runIf(underWine)('Ctrl-C reaches the command, and its exit status comes back', async () => {
    const app = folderOf({ long: HANG.string, 'home/config.json': '{"settings":{"promptSeconds":0.1}}' });
    cpSync('dist', join(app, 'resources/app.asar/dist'), { recursive: true });
    copyFileSync(join(dirname(windowsNode), 'node.exe'), join(app, 'xypcre.exe'));
    mkdirSync(join(app, 'bin'));
    copyFileSync(built, join(app, 'bin/xypcre.exe'));
    const command = `exec '${windowsNode}' --wine bin/xypcre.exe replace '${HANG.pattern}' x long -w`;
    const run = start('script', ['-qec', command, '/dev/null'], {
      input: null,
      cwd: app,
      home: windowsPath(join(app, 'home')),
    });
    await waitFor(() => run.stdout().includes('running'));
    run.child.stdin.write('\x03');
    expect(await run.done).toMatchObject({ status: 130, stdout: expect.stringContaining('stopped;') });
  });

  test("the list of dir /b is read in the console's code page", async () => {
    const printed = await inWindows(async ({ install, batch, write }, data) => {
      write({ 'hälfte 1.txt': '' });
      return batch(['dir /b | xypcre rename " " _'], install(data));
    }, launcher);
    expect(printed).toBe('hälfte 1.txt -> hälfte_1.txt\n');
  });

  test('the examples of the manual and of --help work', async () => {
    const manual = examplesIn('bat', '> ');
    const help = Object.values(COMMANDS).flatMap(({ example }) =>
      example ? windowsExamples(example).cmd : [],
    );
    const scripts = [
      ...manual.map(({ commands }) => commands),
      help.flatMap((line) => [`${line} >nul`, 'echo %errorlevel%']),
      ['xypcre match --help'],
    ];
    const printed = await inWindows(
      async ({ install, batch, serve, write }, data) => {
        const env = install(data.launcher);
        write({ 'Rome/a.jpg': '' });
        await serve();
        const outputs = [];
        for (const lines of data.scripts) outputs.push(await batch(lines, env));
        return outputs;
      },
      { scripts, launcher },
    );
    expect(printed).toEqual([
      ...manual.map(({ shown }) => expect.stringMatching(shown)),
      '0\n'.repeat(help.length),
      expect.stringContaining(help[0]),
    ]);
  });
});
