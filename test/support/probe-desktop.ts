import { spawnSync } from 'node:child_process';
import { findElectron } from '../../scripts/find-electron.js';

/** Finds Electron once for all test files. Without it the desktop suite is skipped, unless it is required. */
export default function probeDesktop({ provide }) {
  const hasXvfb = process.platform === 'linux' && !spawnSync('Xvfb', ['-help']).error;
  const electron = hasXvfb ? findElectron() : { problem: 'it needs Linux and Xvfb' };
  provide('electron', 'path' in electron ? electron.path : '');
  if ('path' in electron) return undefined;
  if (process.env.REQUIRE_DESKTOP) throw new Error(`The desktop suite is required, but ${electron.problem}.`);
  return () => console.warn(`The desktop suite was skipped: ${electron.problem}.`);
}
