import { spawnSync } from 'node:child_process';

const DOWNLOAD_MS = 300_000;

/** Electron's executable, or why there is none. The package downloads it on first use, noisily if that fails. */
export function findElectron(): { path: string } | { problem: string } {
  const node = (script: string, executable = process.execPath): string | undefined => {
    const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
    const { status, stdout } = spawnSync(executable, ['-p', script], {
      env,
      encoding: 'utf8',
      timeout: DOWNLOAD_MS,
    });
    return status === 0 ? stdout.trim().split('\n').at(-1) : undefined;
  };
  const path = node("require('electron')");
  if (!path) return { problem: 'Electron could not be downloaded' };
  return node('1', path)
    ? { path }
    : { problem: 'Electron does not run here (it may lack system libraries)' };
}

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}
