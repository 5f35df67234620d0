import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, chownSync, cpSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { filesIn, folderOf, preloading, scratchFolder, start, xypcre } from '../support/processes.js';

const run = (cwd: string, script: string) => execFileSync('sh', ['-ec', script], { cwd, encoding: 'utf8' });
/** The mode, the access list and the extended attributes. */
const metadataOf = (cwd: string, name: string) =>
  run(cwd, `stat -c %a ${name}; getfacl --omit-header ${name}; getfattr --dump ${name} | tail -n +2`);

const PRIVATE_BUT_SHARED = 'chmod 600 f; setfacl -m u:1234:rw f; setfattr -n user.tag -v red f';
const REWRITE = ['replace', 'old', 'new', 'f', '-w'];
const NOBODY = 65_534;

const hasTools = spawnSync('sh', ['-ec', PRIVATE_BUT_SHARED], { cwd: folderOf({ f: '' }) }).status === 0;
if (!hasTools && !process.env.CI)
  console.warn('The tests of access lists were skipped: they need acl and attr.');

/** The command in a copy of `dist` that has no koffi near it, and that every user may read. */
function commandWithoutKoffi() {
  const folder = scratchFolder();
  cpSync(resolve('dist'), folder, { recursive: true });
  chmodSync(folder, 0o755);
  return join(folder, 'xypcre.cjs');
}

describe.runIf(hasTools || process.env.CI)('a rewritten file', () => {
  test('and its backup keep the access list and the extended attributes', async () => {
    const cwd = folderOf({ f: 'old' });
    run(cwd, PRIVATE_BUT_SHARED);
    const before = metadataOf(cwd, 'f');
    expect(before).toMatch(/user:1234:rw-\ngroup::---[^]*user.tag="red"/);
    expect(await xypcre([...REWRITE, '--backup'], { cwd })).toMatchObject({ status: 0, stderr: '' });
    expect(filesIn(cwd)).toEqual({ f: 'new', 'f.bak': 'old' });
    expect([metadataOf(cwd, 'f'), metadataOf(cwd, 'f.bak')]).toEqual([before, before]);
  });

  test("does not get its folder's default access list", async () => {
    const cwd = folderOf({ f: 'old' });
    run(cwd, 'chmod 640 f; setfacl -d -m u:1234:rw .');
    const before = metadataOf(cwd, 'f');
    await xypcre([...REWRITE, '--backup'], { cwd });
    expect([filesIn(cwd).f, metadataOf(cwd, 'f'), metadataOf(cwd, 'f.bak')]).toEqual(['new', before, before]);
  });

  test('keeps them without koffi too, or else is left as it is', async () => {
    const [cwd, cli] = [folderOf({ f: 'old' }), commandWithoutKoffi()];
    run(cwd, PRIVATE_BUT_SHARED);
    const before = metadataOf(cwd, 'f');
    const rewrite = (env = {}) => start(process.execPath, [cli, ...REWRITE], { cwd, env }).done;
    expect([await rewrite({ PATH: '/nowhere' }), filesIn(cwd)]).toMatchObject([
      { status: 2, stderr: expect.stringMatching(/left as it is.*access list.*koffi/) },
      { f: 'old' },
    ]);
    expect([(await rewrite()).status, filesIn(cwd), metadataOf(cwd, 'f')]).toEqual([0, { f: 'new' }, before]);
  });

  /** koffi is loaded while the command may still read it. */
  const asNobody = () =>
    preloading(`require(${JSON.stringify(resolve('node_modules/koffi'))});
      if (process.argv.includes('-w')) {
        const { openSync } = fs;
        fs.openSync = (path, ...rest) => {
          if (/\\.tmp$/.test(path) && process.getuid() === 0) {
            process.setgroups([]);
            process.setgid(${NOBODY});
            process.setuid(${NOBODY});
          }
          return openSync(path, ...rest);
        };
      }`);

  function fileOfNobody(group: number, mode: number) {
    const cwd = folderOf({ f: 'old' });
    chmodSync(cwd, 0o777);
    chownSync(join(cwd, 'f'), NOBODY, group);
    chmodSync(join(cwd, 'f'), mode);
    return cwd;
  }

  test.runIf(process.getuid() === 0)(
    "that cannot keep its group gives the new one no more than others' rights",
    async () => {
      const cwd = fileOfNobody(1234, 0o664);
      const { status, stderr } = await xypcre(REWRITE, { cwd, env: asNobody() });
      expect([status, stderr]).toEqual([
        0,
        expect.stringContaining('the group has no more rights than others'),
      ]);
      expect(statSync(join(cwd, 'f'))).toMatchObject({ gid: NOBODY, mode: 0o100644 });
    },
  );

  test.runIf(process.getuid() === 0)(
    'that cannot keep its group, and has an access list, is left as it is',
    async () => {
      const cwd = fileOfNobody(1234, 0o604);
      run(cwd, 'setfacl -m u:1235:r f');
      const { status, stderr } = await xypcre(REWRITE, { cwd, env: asNobody() });
      expect([status, stderr, filesIn(cwd)]).toEqual([
        2,
        expect.stringContaining('not in its group'),
        { f: 'old' },
      ]);
    },
  );

  test.runIf(process.getuid() === 0)('that loses an attribute says which', async () => {
    const cwd = fileOfNobody(NOBODY, 0o644);
    run(cwd, 'setfattr -n security.label -v secret f');
    const { status, stderr } = await xypcre(REWRITE, { cwd, env: asNobody() });
    expect([status, stderr]).toEqual([0, 'xypcre: f: has lost its extended attribute security.label\n']);
  });
});
