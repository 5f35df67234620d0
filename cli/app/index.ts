import { spawn } from 'node:child_process';
import { closeSync, mkdirSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect, type Client } from '../../client/client.js';
import { absolutePath } from '../../core/files/absolute-path.js';
import { plainMessage } from '../../core/files/system-errors.js';
import { effectiveSettings, readStored } from '../../core/settings/stored.js';
import type { View } from '../../protocol/contract.js';
import { stateFolder } from '../../protocol/discovery.js';
import { checkParams } from '../../protocol/methods.js';
import { expectOperands, type Invocation } from '../arguments.js';
import { EXIT } from '../commands.js';
import { describeProgress } from '../output/counts.js';
import { notify, print, showStatus } from '../output/terminal.js';
import { expandForRename } from '../rename/paths.js';
import { exitOnSignal } from '../signals.js';
import { findApp } from './find-app.js';
import { ROOT_FLAGS } from './root-flags.js';

/** How long to watch a launched app for a failed start. */
const STARTING_MS = 3000;
/** How long to wait if the app must be handed paths. The portable app first unpacks itself, which is slow. */
const SLOW_START_MS = 60_000;

/** The commands `find` and `open`. */
export async function runAppCommand(invocation: Invocation): Promise<number> {
  const [viewName, ...named] = invocation.operands;
  expectOperands(invocation, 0, invocation.command === 'find' ? 0 : viewName === 'rename' ? Infinity : 1);
  exitOnSignal();
  if (invocation.command === 'find') {
    print(`${await locateApp()}\n`);
    return EXIT.success;
  }

  const { view } = checkParams('window.open', { view: viewName });
  const paths =
    named.length > 0
      ? expandForRename(named).paths.map((path) => absolutePath(process.cwd(), path))
      : undefined;
  const show = (): Promise<boolean> => tryCall((client) => client.call('window.open', { view, paths }));
  if (!(await show())) await launch(await locateApp(), view, show, paths ? SLOW_START_MS : STARTING_MS);
  return EXIT.success;
}

async function locateApp(): Promise<string> {
  const home = stateFolder();
  try {
    return await findApp(home, effectiveSettings(readStored(home).stored), {
      onNotice: notify,
      onProgress: (bytes, totalBytes) => showStatus(describeProgress(bytes, totalBytes)),
    });
  } finally {
    showStatus('');
  }
}

/** Makes a call to the service. Returns false if none is running, or if the call fails. */
async function tryCall(call: (client: Client) => Promise<unknown>): Promise<boolean> {
  let client: Client | undefined;
  try {
    client = await connect({ name: 'xypcre command' });
    await call(client);
    return true;
  } catch {
    return false;
  } finally {
    await client?.close();
  }
}

/** Starts the app, and waits until `show` succeeds, the app ends, or the time is up. */
async function launch(
  app: string,
  view: View,
  show: () => Promise<boolean>,
  timeoutMs: number,
): Promise<void> {
  // The app outlives the command, so its standard error goes to a file and not to a pipe.
  mkdirSync(stateFolder(), { recursive: true, mode: 0o700 });
  const logPath = join(stateFolder(), 'launch.log');
  const log = openSync(logPath, 'w', 0o600);
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  let failure: string | undefined;
  spawn(app, [`--open=${view}`, ...ROOT_FLAGS], {
    detached: true,
    stdio: ['ignore', 'ignore', log],
    env,
    cwd: stateFolder(),
  })
    .on('error', (error) => (failure = plainMessage(error)))
    .on(
      'exit',
      (status, signal) => (failure = status === 0 ? undefined : (signal ?? `exit status ${status}`)),
    );
  closeSync(log);

  const deadline = Date.now() + timeoutMs;
  while (failure === undefined && Date.now() < deadline) {
    if (await show()) return;
    await sleep(50);
  }
  const said = readFileSync(logPath, 'utf8');
  if (failure && said.includes('libfuse.so.2'))
    throw new Error(
      `${app} needs FUSE 2: install the package libfuse2, which Ubuntu calls libfuse2t64 from 24.04 on`,
    );
  const lastWords = said.trim().split('\n').slice(-2).join(' ').slice(0, 600);
  if (failure) throw new Error(`${app} did not start (${failure})${lastWords && `: ${lastWords}`}`);
  if (timeoutMs > STARTING_MS) throw new Error(`${app} has not answered, so it has not been given the paths`);
}
