import { execFileSync } from 'node:child_process';
import { codeOf } from '../protocol/errors.js';

const FLAGS = ['-municode', '-Os', '-s', '-Wall', '-Wextra'];

/** Compiles the command's launcher for x64, which Windows on Arm runs too. */
export function buildWindowsLauncher(output: string): void {
  const compiler = process.env.XYPCRE_WINDOWS_CC ?? 'x86_64-w64-mingw32-gcc';
  try {
    execFileSync(compiler, [...FLAGS, '-o', output, 'packaging/launcher.c'], { stdio: 'inherit' });
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
    throw new Error(
      `bin\\xypcre.exe is compiled with MinGW-w64, but there is no ${compiler}. Install that, or name it in XYPCRE_WINDOWS_CC.`,
      { cause: error },
    );
  }
}
