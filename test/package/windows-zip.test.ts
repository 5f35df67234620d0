import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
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
