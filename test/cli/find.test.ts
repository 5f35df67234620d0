import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fileFor } from '../../cli/app/release-feed.js';
import { RELEASE, serveFeed } from '../support/feed.js';
import { scratchFolder, xypcre } from '../support/processes.js';
import { homeWith } from '../support/service.js';

const find = (home: string, env = {}) => xypcre(['find'], { home, env: { HOME: home, ...env } });

// An installed app would be found before anything is fetched.
describe.runIf(process.platform === 'linux' && !existsSync('/opt/xypcre'))('xypcre find', () => {
  test('downloads the app once, whole and ready to run', async () => {
    const feed = await serveFeed();
    const home = homeWith({ updateFeed: feed.url });
    const path = join(home, 'app', 'xypcre.AppImage');
    expect(await find(home)).toMatchObject({
      status: 0,
      stdout: `${path}\n`,
      stderr: expect.stringContaining('99.0.0'),
    });
    expect([readFileSync(path).equals(RELEASE), statSync(path).mode & 0o777]).toEqual([true, 0o755]);
    feed.close();
    expect(await find(home)).toEqual({ status: 0, stdout: `${path}\n`, stderr: '' });
  });

  test('looks at XYPCRE_APP, then the setting, then the usual places', async () => {
    const [variable, setting] = ['a', 'b'].map((name) => join(scratchFolder(), name));
    const home = homeWith({ appPath: setting });
    mkdirSync(join(home, 'Applications'));
    for (const path of [join(home, 'Applications', 'xypcre.AppImage'), setting, variable]) {
      writeFileSync(path, '');
      const { stdout, stderr } = await find(home, { XYPCRE_APP: variable });
      expect([stdout, stderr.includes('which is not a file')]).toEqual([`${path}\n`, path !== variable]);
    }
  });

  test('open names the package that an AppImage lacks', async () => {
    const app = join(scratchFolder(), 'xypcre.AppImage');
    writeFileSync(app, '#!/bin/sh\necho "dlopen(): error loading libfuse.so.2" >&2\nexit 1\n', {
      mode: 0o755,
    });
    expect(await xypcre(['open'], { env: { XYPCRE_APP: app } })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('libfuse2t64'),
    });
  });

  test.for([
    ['checksum', 'does not have the sha512 checksum'],
    ['cut', 'was cut off'],
    ['no manifest', 'latest-linux.yml answered 404'],
    ['no file', 'answered 404'],
    ['plain HTTP', 'is neither HTTPS nor loopback'],
  ])('a feed with the fault "%s" gives a clear message, and leaves nothing', async ([fault, message]) => {
    const home = homeWith({ updateFeed: (await serveFeed(fault)).url });
    mkdirSync(join(home, 'app'));
    expect(await find(home)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
    expect(readdirSync(join(home, 'app'))).toEqual([]);
  });

  test('says so when no feed is set, or when it cannot be reached', async () => {
    expect(await find(homeWith())).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no update feed is set'),
    });
    const feed = await serveFeed();
    feed.close();
    expect((await find(homeWith({ updateFeed: feed.url }))).stderr).toMatch(/cannot reach .*ECONNREFUSED/);
  });

  test('open says so when the app does not start', async () => {
    const XYPCRE_APP = join(scratchFolder(), 'app');
    writeFileSync(XYPCRE_APP, '#!/bin/sh\necho no sandbox >&2\nexit 3\n', { mode: 0o755 });
    expect(await xypcre(['open'], { env: { XYPCRE_APP } })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('(exit status 3): no sandbox'),
    });
  });
});

test('a processor is given only a file that it can run', () => {
  const [intel, arm] = [{ url: 'xypcre-3.0.0-mac.zip' }, { url: 'xypcre-3.0.0-arm64-mac.zip' }];
  expect([fileFor('x64', [arm]), fileFor('x64', [arm, intel]), fileFor('arm64', [intel, arm])]).toEqual([
    undefined,
    intel,
    arm,
  ]);
});
