import { Arch } from 'electron-builder';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import afterPack from '../../scripts/after-pack.js';
import { folderOf, shell } from '../support/processes.js';
import { windowsNode } from '../support/windows.js';

/** Windows' node.exe stands in for Electron's executable. electron-builder takes none that is signed. */
function unsignedExecutable() {
  const bytes = readFileSync(join(dirname(windowsNode), 'node.exe'));
  const [HEADER_POINTER, CERTIFICATE_ENTRY] = [0x3c, 168];
  const at = bytes.readUInt32LE(HEADER_POINTER) + CERTIFICATE_ENTRY;
  return bytes.fill(0, at, at + 8);
}

test.runIf(windowsNode && !existsSync('node_modules/@koromix/koffi-win32-x64'))(
  "a Windows zip that would lack Windows' koffi is not built, and the message says what to do",
  async () => {
    const runtime = folderOf({ 'electron.exe': unsignedExecutable(), version: '33.2.1', 'resources/': '' });
    const output = folderOf({});
    const { status, stdout } = await shell(
      `npx tsx scripts/package.ts --win zip -c.directories.output=${output}`,
      {
        env: { ELECTRON_OVERRIDE_DIST_PATH: runtime },
      },
    );
    expect([status, stdout]).toEqual([
      1,
      expect.stringContaining('npm install --no-save --force @koromix/koffi-win32-x64'),
    ]);
    expect((await shell(`ls ${output}`)).stdout).not.toContain('.zip');
  },
);

test.runIf(windowsNode)(
  'a Windows package gets its launcher, but no library whose imports it would lack',
  () => {
    const koffi = 'resources/app.asar.unpacked/node_modules/@koromix/koffi-win32-x64/';
    const appOutDir = folderOf({
      [koffi]: '',
      'bin/': '',
      'own.c': '__declspec(dllexport) int pcre2_match_8(void) { return 0; }',
    });
    const packWith = (library: string) => () => {
      vi.stubEnv('XYPCRE_PCRE2_LIBRARY', library).stubEnv('XYPCRE_PCRE2_LICENCE', 'LICENSE');
      const packager = { getResourcesDir: () => join(appOutDir, 'resources') };
      afterPack({ packager, appOutDir, electronPlatformName: 'win32', arch: Arch.x64 });
    };
    onTestFinished(() => void vi.unstubAllEnvs());

    expect(packWith(join(dirname(windowsNode), '../pcre2/pcre2-8.dll'))).toThrow('needs VCRUNTIME140.dll,');
    expect(existsSync(join(appOutDir, 'resources/pcre2'))).toBe(false);

    execFileSync('x86_64-w64-mingw32-gcc', ['-shared', '-o', 'own.dll', 'own.c'], { cwd: appOutDir });
    packWith(join(appOutDir, 'own.dll'))();
    for (const path of ['bin/xypcre.exe', 'resources/pcre2/libpcre2-8-0.dll'])
      expect(readFileSync(join(appOutDir, path), 'latin1')).toMatch(/^MZ/);
  },
);
