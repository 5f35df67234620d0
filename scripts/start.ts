import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { ROOT_FLAGS } from '../cli/app/root-flags.js';
import { findService, stateFolder } from '../protocol/discovery.js';
import { findElectron, hasDisplay } from './find-electron.js';

/** `npm start`: runs the tray app, or the headless service if Electron or a display is missing. */

let interrupted = false;

async function run(command: string, args: string[]): Promise<number> {
  const child = spawn(command, args, {
    stdio: 'inherit',
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.on(signal, () => {
      interrupted = true;
      // On Windows the child has had Ctrl-C from the console, and `kill` would end it without a clean-up.
      if (process.platform !== 'win32') child.kill(signal);
    });
  }
  const [status] = (await once(child, 'exit')) as [number | null];
  return status ?? 1;
}

function runHeadless(problem: string): Promise<number> {
  console.error(`xypcre: ${problem}, so there is no tray; running the headless service`);
  return run(process.execPath, ['dist/xypcre.cjs', 'serve']);
}

async function runDesktop(electron: string): Promise<number> {
  let served = false;
  const watch = setInterval(() => (served ||= findService(stateFolder()) !== undefined), 500);
  const status = await run(electron, [...ROOT_FLAGS, '.', ...process.argv.slice(2)]);
  clearInterval(watch);
  return status === 0 || served || interrupted ? status : runHeadless('Electron failed to start');
}

const electron = hasDisplay() ? findElectron() : { problem: 'there is no display' };
process.exit(await ('path' in electron ? runDesktop(electron.path) : runHeadless(electron.problem)));
