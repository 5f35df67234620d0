import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** Earlier releases, built from git, for the tests and the benchmark to run beside the working tree. */

export interface Release {
  version: string;
  commit: string;
}

/** Oldest first. */
export const RELEASES: Release[] = [
  { version: '2.1.0', commit: 'b59116baa5950a8b67f4232128b076161fd59f09' },
  { version: '2.2.0', commit: '9f6a6f5675376376451e88d0440a9c00e6c38a9c' },
];

const CACHE = resolve('.cache/releases');

/** Whether git has the release's commit. A shallow clone or a source archive does not. */
export function isInHistory({ commit }: Release): boolean {
  return spawnSync('git', ['cat-file', '-e', `${commit}^{tree}`]).status === 0;
}

/** Builds a release with its own dependencies, unless that has been done. Returns the path of its command. */
export function buildRelease({ commit }: Release): string {
  const folder = join(CACHE, commit);
  if (!existsSync(folder)) {
    const unfinished = `${folder}.part`;
    rmSync(unfinished, { recursive: true, force: true });
    mkdirSync(unfinished, { recursive: true });
    const inFolder = { cwd: unfinished, stdio: 'pipe' } as const;
    execFileSync('git', ['archive', '--output', join(unfinished, 'source.tar'), commit]);
    execFileSync('tar', ['-xf', 'source.tar'], inFolder);
    execFileSync('npm', ['run', 'setup'], inFolder);
    execFileSync('npm', ['prune', '--omit=dev', '--ignore-scripts'], inFolder);
    renameSync(unfinished, folder);
  }
  return join(folder, 'dist/xypcre.cjs');
}
