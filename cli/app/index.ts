import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { effectiveSettings, readStored } from '../../core/settings/stored.js';
import type { Status, View } from '../../protocol/contract.js';
import { findService, stateFolder } from '../../protocol/discovery.js';
import { checkParams } from '../../protocol/methods.js';
import { findApp } from './find-app.js';
import { postCall } from '../../client/post-call.js';
import { ROOT_FLAGS } from './root-flags.js';
import { expectOperands, type Invocation } from '../arguments.js';
import { EXIT } from '../commands.js';
import { describeProgress, ProgressLine } from '../output/progress-line.js';
import { notify, plainMessage, print } from '../output/terminal.js';

/** An app that fails to start does so within this time. */
const STARTING_MS = 3000;

/** `find` and `open`. */
export async function runAppCommand(invocation: Invocation): Promise<number> {
  expectOperands(invocation, 0, invocation.command === 'open' ? 1 : 0);
  process.on('SIGINT', () => process.exit(EXIT.interrupted));
  if (invocation.command === 'find') {
    print(`${await locateApp()}\n`);
    return EXIT.success;
  }
  const { view } = checkParams('window.open', invocation.operands);
  const shown = (await tryCall('window.open', { view })) !== undefined;
  if (!shown) await launch(await locateApp(), view);
  return EXIT.success;
}

async function locateApp(): Promise<string> {
  const home = stateFolder();
  const line = new ProgressLine();
  try {
    return await findApp(home, effectiveSettings(readStored(home).stored), {
      onNotice: notify,
      onProgress: (bytes, totalBytes) => line.show(describeProgress(bytes, totalBytes)),
    });
  } finally {
    line.clear();
  }
}

/** The result, or `undefined` if no service is there or it fails the call. */
async function tryCall(method: string, params: object): Promise<unknown> {
  const service = findService(stateFolder());
  return service && postCall(service, method, params).catch(() => undefined);
}

async function appIsServing(): Promise<boolean> {
  return ((await tryCall('status', {})) as Status | undefined)?.desktop === true;
}

async function launch(app: string, view: View): Promise<void> {
  const args = [`--open=${view}`, ...ROOT_FLAGS];
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  let end: string | undefined;
  spawn(app, args, { detached: true, stdio: 'ignore', env })
    .on('error', (error) => (end = plainMessage(error)))
    .on('exit', (status, signal) => (end = status === 0 ? '' : (signal ?? `exit status ${status}`)));

  const deadline = Date.now() + STARTING_MS;
  while (end === undefined && Date.now() < deadline && !(await appIsServing())) await sleep(50);
  if (end) throw new Error(`${app} did not start (${end}); it needs a display`);
}
