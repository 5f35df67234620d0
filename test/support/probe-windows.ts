import { spawnSync } from 'node:child_process';

/** Windows code runs natively on Windows, and elsewhere through the launcher that WINDOWS_NODE names. */
export default function probeWindows({ provide }) {
  const launcher = process.platform === 'win32' ? process.execPath : (process.env.WINDOWS_NODE ?? '');
  provide('windowsNode', launcher);
  if (launcher) return () => void (process.platform === 'win32' || spawnSync(launcher, ['--stop']));
  if (process.env.REQUIRE_WINDOWS)
    throw new Error('The Windows suite is required, but WINDOWS_NODE names no launcher.');
  return () =>
    console.warn('The Windows suite was skipped: WINDOWS_NODE names no launcher for Windows Node.');
}
