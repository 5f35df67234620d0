import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect } from 'vitest';
import { ROOT_FLAGS } from '../../cli/app/root-flags.js';
import { findService } from '../../protocol/discovery.js';
import { desktopEnvironment, desktopTest } from '../support/desktop.js';
import { childrenOf, ENGINES, scratchFolder, shell, start } from '../support/processes.js';
import { doorsOf, homeWith, kindOf, waitFor } from '../support/service.js';
import { firstSourceLine } from '../support/stacks.js';

desktopTest(
  'the tar.gz, unpacked elsewhere, serves on both engines, opens its monitor, and needs no Node',
  async () => {
    const cwd = scratchFolder();
    const library = (await shell('realpath /usr/lib/*/libpcre2-8.so.0 | head -1')).stdout.trim();
    const shipped = `XYPCRE_PCRE2_LIBRARY=${library} XYPCRE_PCRE2_LICENCE=/usr/share/doc/libpcre2-8-0/copyright`;
    const build = `${shipped} npx tsx scripts/package.ts --linux tar.gz -c.compression=store -c.directories.output=${cwd}/release`;
    expect(
      await shell(
        `${build} && tar -xzf ${cwd}/release/*.tar.gz -C ${cwd} --strip-components=1 && rm -r ${cwd}/release`,
      ),
    ).toMatchObject({ status: 0 });
    for (const file of ['xyplorer/xypcre.xyi', 'THIRD-PARTY-NOTICES.txt', 'pcre2/LICENCE.txt'])
      expect(existsSync(join(cwd, 'resources', file))).toBe(true);

    // A PATH with the launcher, the tools that it uses, and nothing else.
    const PATH = scratchFolder();
    symlinkSync(join(cwd, 'bin/xypcre'), join(PATH, 'xypcre'));
    await shell(`ln -s "$(command -v readlink)" "$(command -v dirname)" ${PATH}`);

    for (const engine of ENGINES) {
      const home = homeWith({ engine, port: 0 });
      const launcher = (...args: string[]) =>
        start(join(PATH, 'xypcre'), args, { home, cwd, env: { PATH }, input: 'a1b22' }).done;
      expect(await launcher('match', '\\d+')).toEqual({ status: 0, stdout: '1\n22\n', stderr: '' });
      expect((await launcher('find')).stdout).toBe(`${cwd}/xypcre-desktop\n`);

      const debugged = start(join(PATH, 'xypcre'), ['match'], { home, env: { PATH, XYPCRE_DEBUG: '1' } });
      expect(firstSourceLine((await debugged.done).stderr)).toContain('new Error');

      const args = [...ROOT_FLAGS, '--background', '--remote-debugging-port=0'];
      const app = start(join(cwd, 'xypcre-desktop'), args, {
        home,
        cwd,
        env: await desktopEnvironment(home),
      });
      await waitFor(() => findService(home));
      const { call } = await doorsOf(home).openSocket();
      expect((await call('status')).engine.kind).toBe(engine);
      expect(await call('pcrematch', ['a,b,c,a,bb,d', 'b+(?=,d)'])).toBe('2|bb');
      const loaded = childrenOf(app.child.pid).map((pid) => readFileSync(`/proc/${pid}/maps`, 'utf8'));
      expect(loaded.join().includes(`${cwd}/resources/pcre2/libpcre2-8.so.0`)).toBe(engine === 'native');

      await kindOf(call('command.run', ['{']));
      await expect
        .poll(() => firstSourceLine(readFileSync(join(home, 'xypcre.log'), 'utf8')))
        .toContain('JSON.parse');

      expect((await launcher('open', 'jobs')).status).toBe(0);
      const browser = await chromium.connectOverCDP(/ws:\S+/.exec(app.stderr())![0], { noDefaults: true });
      const page = await waitFor(() => browser.contexts()[0].pages()[0]);
      await page.getByRole('cell', { name: 'b+(?=,d)' }).waitFor();
      await launcher('stop');
      expect((await app.done).status).toBe(0);
    }
  },
);
