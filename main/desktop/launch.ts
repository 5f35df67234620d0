import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { app } from 'electron';
import { VIEWS, type View } from '../../protocol/contract.js';

/** Shows no window, whatever else. For starts at login and by scripts. */
export const BACKGROUND_FLAG = '--background';

/** The view that a launch with these arguments should show, if any. */
export function requestedView(argv: string[], showsByDefault: () => boolean): View | undefined {
  if (argv.includes(BACKGROUND_FLAG)) return undefined;
  const byDefault = showsByDefault() ? 'jobs' : undefined;
  return VIEWS.find((view) => argv.includes(`--open=${view}`)) ?? byDefault;
}

/** True once. */
export function isFirstLaunch(): boolean {
  const marker = join(app.getPath('userData'), 'launched');
  if (existsSync(marker)) return false;
  mkdirSync(app.getPath('userData'), { recursive: true });
  writeFileSync(marker, '');
  return true;
}
