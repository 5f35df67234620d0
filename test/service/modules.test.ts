import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { COMMANDS } from '../../cli/commands.js';
import { windowsExamples } from '../../cli/help.js';
import { examplesIn } from '../support/docs.js';
import { powerShell, python } from '../support/hosts.js';
import { afterFile, HANG, scratchFolder } from '../support/processes.js';
import { homeWith, startService, waitFor } from '../support/service.js';

const service = await startService({ home: homeWith({}, [{ name: 'tag', pattern: 'a', replace: '<$0>' }]) });
const { home } = service;
const printed = (...lines: string[]) => ({ status: 0, stdout: `${lines.join('\n')}\n`, stderr: '' });

/** A server that answers anything, and records what it is sent. */
async function stranger() {
  const heard = [];
  const server = createServer((request, response) => {
    heard.push(request.rawHeaders.join());
    response.end('{"jsonrpc":"2.0","id":1,"result":[true]}');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterFile(() => server.close());
  return { port: server.address().port, heard };
}

const HOSTS = {
  Python: {
    ...python,
    name: 'größe.py',
    attempt: (subject, pattern) => `import xypcre
try: print(xypcre.connect().pcretest(${subject}, r'${pattern}'))
except xypcre.XypcreError as error: print(error.kind, error)`,
    long: `'a' * 1000000 + '.!'`,
  },
  PowerShell: {
    ...powerShell,
    name: 'größe.ps1',
    attempt: (subject, pattern) => `Import-Module ./xypcre.psm1
try { ${subject} | Test-PcreMatch '${pattern}' } catch { "$($_.Exception.kind) $_" }`,
    long: `('a' * 1000000 + '.!')`,
  },
};

describe.for(Object.keys(HOSTS))('the module for %s', (host) => {
  const { test, start, attempt, name, long } = HOSTS[host];
  const NO_SERVICE = 'unavailable no xypcre service is running; start the tray app, or "xypcre serve"';

  test('with no service, it says how to start one', async () => {
    expect(await start(attempt("'a'", 'a')).done).toEqual(printed(NO_SERVICE));
  });

  test('a stranger on the port gets the challenge, and no token', async () => {
    const [{ port, heard }, stale] = [await stranger(), scratchFolder()];
    writeFileSync(join(stale, 'service.json'), JSON.stringify({ port, token: 'secret', pid: process.pid }));
    expect(await start(attempt("'a'", 'a'), { home: stale }).done).toEqual(printed(NO_SERVICE));
    expect(heard).toEqual([expect.stringMatching(/^(?!.*secret).*Xypcre-Challenge/)]);
  });

  test('it uses no proxy', async () => {
    const { port, heard } = await stranger();
    const env = Object.fromEntries(
      ['http_proxy', 'HTTP_PROXY', 'ALL_PROXY'].map((key) => [key, `http://127.0.0.1:${port}`]),
    );
    const run = start(attempt("'a'", 'b'), { home, env: { ...env, no_proxy: '', NO_PROXY: '' } });
    expect([await run.done, heard]).toEqual([printed('False'), []]);
  });

  test('its job has the name of the script, and a kill is raised with its kind', async () => {
    const run = start(attempt(long, HANG.pattern), { home });
    const [{ id, caller }] = await service.runningJobs();
    await service.call('jobs.kill', [id]);
    expect([caller, await run.done]).toEqual([`${name} (HTTP)`, printed('killed the job was killed')]);
  });
});

python.test('Ctrl-C ends the job, although Python goes on, and the client can be used again', async () => {
  const run = python.start(
    `import sys, xypcre
pcre = xypcre.connect()
try: pcre.pcretest('a' * 1000000 + '.!', r'${HANG.pattern}')
except KeyboardInterrupt: print(pcre.pcretest('a', 'a'), flush=True)
sys.stdin.read()`,
    { home, input: null },
  );
  await service.runningJobs();
  run.child.kill('SIGINT');
  expect(await waitFor(run.stdout)).toBe('True\n');
  expect(await service.runningJobs(0)).toEqual([]);
});

powerShell.test('stopping a pipeline ends its job, although PowerShell goes on', async () => {
  const run = powerShell.start(
    `$pipeline = [powershell]::Create().AddScript({ Import-Module ./xypcre.psm1; 'a' * 1000000 + '.!' | Test-PcreMatch '${HANG.pattern}' })
$null = $pipeline.BeginInvoke(), [Console]::In.ReadLine()
$pipeline.Stop()
'stopped'
[Console]::In.ReadLine()`,
    { home, input: null },
  );
  await service.runningJobs();
  run.child.stdin.write('\n');
  await expect.poll(run.stdout).toBe('stopped\n');
  expect(await service.runningJobs(0)).toEqual([]);
});

python.test('Python has each method, takes any iterable, and outlives a new token', async () => {
  const code = String.raw`import pathlib, xypcre
with xypcre.connect() as pcre:
    print(pcre.pcrematch("a1 B22", r"b\d+", ignore_case=True), pcre.pcretoken("1+2|abb", -1))
    print(pcre.pcrereplace((word for word in ["a", "ba"]), saved="tag"), pcre.pcrereplace(pathlib.Path("a"), {"saved": "tag"}))
    print(pcre.matches("xa", "a")["matches"][0]["start"], pcre.explain("(")["error"]["offset"], pcre.diagnose("a", "a")["cause"])
    pcre.call("token.renew")
    pcre.close()
    print(pcre.pcrereplace("\ud800\0\r\n😀a", "a", "") == "\ud800\0\r\n😀", pcre.call("jobs.kill", {"id": 0}))`;
  expect(await python.start(code, { home }).done).toEqual(
    printed('3|B22 bb', "['<a>', 'b<a>'] <a>", '1 1 none', 'True False'),
  );
});

python.test('forked processes that share a client each get their own answers', async () => {
  const code = `import multiprocessing, xypcre
pcre = xypcre.connect()
pcre.pcretest("a", "a")
def echo(number): return pcre.pcrereplace(f"x{number}", "x", "")
with multiprocessing.get_context("fork").Pool(4) as pool:
    print(pool.map(echo, range(400), 1) == [str(number) for number in range(400)])`;
  expect(await python.start(code, { home }).done).toEqual(printed('True'));
});

powerShell.test(
  'PowerShell refuses $null and a script block as text, and takes its own objects',
  async () => {
    const code = String.raw`Import-Module ./xypcre.psm1
try { 'abc' | Edit-PcreText $null x } catch { $_.Exception.param }
try { 'abc' | Edit-PcreText b { $_.Value } } catch { $_.Exception.param }
('a', $null, 'a' | Test-PcreMatch a) -join ','
'a1' | Edit-PcreText 1 '$0' -Mode Literal
(Invoke-Xypcre patterns.save @(Invoke-Xypcre patterns.list)[0]).name`;
    expect(await powerShell.start(code, { home }).done).toEqual(
      printed('pattern', 'replace', 'True,False,True', 'a$0', 'tag'),
    );
  },
);

powerShell.test('PowerShell keeps text as text, whole, and sends a pipeline in one call', async () => {
  const code = String.raw`Import-Module ./xypcre.psm1
$texts = '2024-05-01T11:00:00+09:00', '/Date(0)/', 'null', '1e3', '', ('"\é😀' + [char]0 + [char]10 + [char]0xd800), ('x' * 3000000)
$back = $texts | Edit-PcreText 'nowhere' ''
(0..6 | Where-Object { $back[$_] -is [string] -and $back[$_].Equals($texts[$_]) }).Count
('k=1 l=2', 'none', 'm=3' | Get-PcreCapture '(\w)=(?<v>\d)' -Group v) -join ','
('a,,b' | Split-PcreText ',').Count
'A.', 'ab' | Get-PcreMatch 'a.' -Fixed -IgnoreCase
'aa' | Edit-PcreText -Saved tag -Max 1
@(@() | Get-PcreMatch a).Count
(Invoke-Xypcre matches @{ string = 'xa'; pattern = '(b)?a' }).matches[0] | ForEach-Object { $_.start + 1; $null -eq $_.groups[0] }
try { 'a' | Edit-PcreText a } catch { $_.Exception.param; $_.FullyQualifiedErrorId }`;
  const jobId = async () => {
    const hanging = service.call('pcretest', HANG).catch(() => undefined);
    const [{ id }] = await service.runningJobs();
    await Promise.all([service.call('jobs.kill', [id]), hanging]);
    return id;
  };
  const before = await jobId();
  expect(await powerShell.start(code, { home }).done).toEqual(
    printed('7', '1,2,3', '3', 'A.', '<a>a', '0', '2', 'True', 'replace', 'bad_params,Edit-PcreText'),
  );
  expect((await jobId()) - before - 1).toBe(7);
});

python.test.for(examplesIn('pycon'))('in $page, Python prints what the page shows', async ({ text }) => {
  const code = `import doctest, sys
test = doctest.DocTestParser().get_doctest(sys.stdin.read(), {}, "", "", 0)
failed, tried = doctest.DocTestRunner().run(test)
print(failed, tried > 2)`;
  expect(await python.start(code, { home, input: text }).done).toEqual(printed('0 True'));
});

describe.for(['Standard', 'Legacy'])('with %s argument passing', (mode) => {
  powerShell.test.for(examplesIn('powershell', 'PS> '))(
    'in $page, $commands prints what the page shows',
    async ({ commands, shown }) => {
      const code = [`$PSNativeCommandArgumentPassing = '${mode}'`, ...commands].join('\n');
      const { stdout, stderr } = await powerShell.start(code, { home }).done;
      expect([stdout, stderr]).toEqual([expect.stringMatching(shown), '']);
    },
  );

  powerShell.test('the examples of --help work as Windows is shown them', async () => {
    const lines = Object.values(COMMANDS).flatMap(
      ({ example }) => (example && windowsExamples(example).powerShell) ?? [],
    );
    const code = [
      `$PSNativeCommandArgumentPassing = '${mode}'`,
      '$null = New-Item -Force Rome/a.jpg',
      ...lines.map((line) => `${line}\n"exit $LASTEXITCODE"`),
    ];
    const { stdout } = await powerShell.start(code.join('\n'), { home }).done;
    expect(stdout.match(/exit \d+/g)).toEqual(lines.map(() => 'exit 0'));
  });
});

powerShell.test('PowerShell completes commands, flags, their values and saved names', async () => {
  const lines = [
    'xypcre re',
    'xypcre replace --w',
    'xypcre replace --mode ',
    'xypcre rename --sort=d',
    'xypcre open r',
    'xypcre match --saved i',
    'xypcre match a xypcre.ps',
  ];
  const code = `xypcre completions powershell | Out-String | Invoke-Expression
foreach ($line in ${lines.map((line) => `'${line}'`)}) { (TabExpansion2 $line $line.Length).CompletionMatches.CompletionText -join ' ' }`;
  const saved = homeWith({}, [{ name: "it's ‘$(x)’ é", pattern: 'a' }]);
  expect(await powerShell.start(code, { home: saved }).done).toEqual(
    printed(
      'replace rename',
      '--with --write --with-filename',
      'xypcre extended literal',
      '--sort=date',
      'rename',
      "'it''s ‘‘$(x)’’ é'",
      './xypcre.psm1',
    ),
  );
});
