import { spawn, spawnSync } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { watch } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ensureBuild } from './ensure-build.js';
import { SOURCE_FOLDERS, sourceStamp } from './source-stamp.js';

/**
 * `npm run dev`: runs the app, and builds and restarts it whenever the source changes. It has a state folder of its
 * own, so that it leaves an installed xypcre and its settings alone.
 */

/** An editor saves a file in several steps. */
const SETTLE_MS = 200;

const env = { XYPCRE_HOME: resolve('.cache/dev-home'), XYPCRE_DEBUG: '1', ...process.env };
const args = process.argv.length > 2 ? process.argv.slice(2) : ['--open=match'];

const changes = new EventEmitter();
for (const folder of SOURCE_FOLDERS) watch(folder, { recursive: true }, () => changes.emit('change'));

async function untilSourceDiffersFrom(stamp: string): Promise<void> {
  while (sourceStamp() === stamp) {
    await once(changes, 'change');
    await sleep(SETTLE_MS);
  }
}

/** Returns the function that stops the app. */
function startApp(): () => Promise<void> {
  const app = spawn(process.execPath, ['--import', 'tsx', 'scripts/start.ts', ...args], {
    env,
    stdio: 'inherit',
  });
  const hasExited = once(app, 'exit').then(() => true);
  return async () => {
    // A signal would skip the app's clean-up on Windows. The request is repeated, as the app may still be starting.
    do spawnSync(process.execPath, ['dist/xypcre.cjs', 'stop'], { env });
    while (!(await Promise.race([hasExited, sleep(SETTLE_MS, false)])));
  };
}

function tryBuild(): boolean {
  try {
    ensureBuild();
    return true;
  } catch {
    console.error('xypcre: the build has failed; waiting for a change');
    return false;
  }
}

console.error(`xypcre: to use the command with this app, set XYPCRE_HOME=${env.XYPCRE_HOME}`);
for (;;) {
  const stamp = sourceStamp();
  const stopApp = tryBuild() ? startApp() : undefined;
  await untilSourceDiffersFrom(stamp);
  await stopApp?.();
}
