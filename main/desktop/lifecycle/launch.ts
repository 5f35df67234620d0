import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { app } from 'electron';
import { absolutePath } from '../../../core/files/absolute-path.js';
import { VIEWS, type View } from '../../../protocol/contract.js';

/** Starts the app without a window, as at login. */
export const BACKGROUND_FLAG = '--background';

/** Starts the app without a window, unless a headless service is running. For scripts that just need a service. */
export const IF_NEEDED_FLAG = '--if-needed';

/** The view that a launch with these arguments should show, if any. */
export function requestedView(argv: string[], usualView: () => View | undefined): View | undefined {
  if (argv.includes(BACKGROUND_FLAG) || argv.includes(IF_NEEDED_FLAG)) return undefined;
  const byDefault = usualView();
  return VIEWS.find((view) => argv.includes(`--open=${view}`)) ?? byDefault;
}

/** The paths after `--open=rename`, as Explorer's "Send to" adds them. Chromium may add switches of its own. */
export function requestedPaths(argv: string[], cwd: string): string[] | undefined {
  const at = argv.indexOf('--open=rename');
  const paths = at < 0 ? [] : argv.slice(at + 1).filter((argument) => !argument.startsWith('--'));
  return paths.length > 0 ? paths.map((path) => absolutePath(cwd, path)) : undefined;
}

/** True the first time that it is called for a user, and never again. */
export function isFirstLaunch(): boolean {
  const marker = join(app.getPath('userData'), 'launched');
  if (existsSync(marker)) return false;
  mkdirSync(app.getPath('userData'), { recursive: true });
  writeFileSync(marker, '');
  return true;
}
