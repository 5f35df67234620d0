import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { app } from 'electron';
import { writeAtomically } from '../../../core/files/atomic-file.js';
import { removeFile } from '../../../core/files/busy-retry.js';
import { configRoot } from '../../../protocol/discovery.js';
import { loginProgram } from '../lifecycle/installation.js';
import { BACKGROUND_FLAG } from '../lifecycle/launch.js';

/**
 * Quotes an argument of `Exec=`. The Desktop Entry Specification has one level of escaping for arguments, and another
 * for every value.
 */
function quoteExecArgument(argument: string): string {
  const quoted = `"${argument.replace(/["`$\\]/g, '\\$&')}"`;
  return quoted.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('%', '%%');
}

/** Rewrites the login entry, unless the user has disabled it in Windows' Task Manager. */
export function renewStartAtLogin(home: string): void {
  const { path, args } = launchCommand();
  const entries = process.platform === 'win32' ? app.getLoginItemSettings({ path, args }).launchItems : [];
  if (entries.every(({ enabled }) => enabled)) setStartAtLogin(true, home);
}

function launchCommand(): { path: string; args: string[] } {
  const args = [...(app.isPackaged ? [] : [app.getAppPath()]), BACKGROUND_FLAG];
  return { path: loginProgram(process), args };
}

export function setStartAtLogin(enabled: boolean, home: string): void {
  const { path, args } = launchCommand();
  if (process.platform !== 'linux') return app.setLoginItemSettings({ openAtLogin: enabled, path, args });

  // Electron has no such call for Linux, where desktops run the entries in this folder.
  const entry = join(configRoot(), 'autostart', 'xypcre.desktop');
  if (!enabled) return removeFile(entry);
  const command = [...(process.env.XYPCRE_HOME ? ['env', `XYPCRE_HOME=${home}`] : []), path, ...args];
  mkdirSync(dirname(entry), { recursive: true });
  writeAtomically(
    entry,
    `[Desktop Entry]\nType=Application\nName=xypcre\nExec=${command.map(quoteExecArgument).join(' ')}\n`,
  );
}
