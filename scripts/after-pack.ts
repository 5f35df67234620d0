import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Arch, type AfterPackContext } from 'electron-builder';
import { libraryName, SHIPPED_FOLDER } from '../core/pcre/library-names.js';
import { foreignImportsOf } from './dll-imports.js';
import { buildWindowsLauncher } from './windows-launcher.js';

/** electron-builder's hook. It checks and adds a package's native parts, before the package is signed and archived. */
export default function afterPack({
  packager,
  appOutDir,
  electronPlatformName: platform,
  arch,
}: AfterPackContext): void {
  const resources = packager.getResourcesDir(appOutDir);
  checkKoffi(resources, platform, Arch[arch].replace('armv7l', 'arm'));
  if (platform === 'win32') buildWindowsLauncher(join(appOutDir, 'bin', 'xypcre.exe'));
  const { XYPCRE_PCRE2_LIBRARY: library, XYPCRE_PCRE2_LICENCE: licence } = process.env;
  if (library) shipLibrary(join(resources, SHIPPED_FOLDER), platform, library, licence);
}

/**
 * npm installs koffi's binary only for the build machine. electron-builder would ship a package without the right one,
 * with just a warning.
 */
function checkKoffi(resources: string, platform: string, arch: string): void {
  const name = `@koromix/koffi-${platform}-${arch}`;
  if (existsSync(join(resources, 'app.asar.unpacked', 'node_modules', name))) return;
  throw new Error(
    `this package would lack koffi's binary for ${platform} on ${arch}. Build it on that platform, or first run: npm install --no-save --force ${name}`,
  );
}

/** How a shared library starts on each platform, in hexadecimal. */
const SIGNATURES: Record<string, RegExp> = {
  win32: /^4d5a/,
  darwin: /^(?:cffaedfe|cafebabe)/,
  linux: /^7f454c46/,
};

function shipLibrary(folder: string, platform: string, library: string, licence: string | undefined): void {
  if (!licence)
    throw new Error('XYPCRE_PCRE2_LICENCE must name the licence file that came with the PCRE2 library');
  const bytes = readFileSync(library);
  if (!SIGNATURES[platform]?.test(bytes.toString('hex', 0, 4)) || !bytes.includes('pcre2_match_8')) {
    throw new Error(`XYPCRE_PCRE2_LIBRARY names ${library}, which is not a libpcre2-8 for ${platform}`);
  }
  const missing = platform === 'win32' ? foreignImportsOf(bytes) : [];
  if (missing.length > 0)
    throw new Error(
      `${library} needs ${missing.join(' and ')}, which the package does not ship, so many users would get the wasm engine. Take a build that needs only Windows' own DLLs, such as MSYS2's.`,
    );
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, libraryName(platform)), bytes);
  copyFileSync(licence, join(folder, 'LICENCE.txt'));
}
