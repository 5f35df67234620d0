import { execFileSync } from 'node:child_process';
import { isBuildCurrent } from './source-stamp.js';

/** Builds dist/ if the source has changed. Throws if that fails; the build has then printed why. */
export function ensureBuild(): void {
  if (!isBuildCurrent())
    execFileSync(process.execPath, ['--import', 'tsx', 'scripts/build.ts'], { stdio: 'inherit' });
}
