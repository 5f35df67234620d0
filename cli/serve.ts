import { startHeadless } from '../main/headless.js';
import { stateFolder } from '../protocol/discovery.js';
import { checkParams } from '../protocol/methods.js';
import { expectOperands, type Invocation } from './arguments.js';
import { EXIT } from './commands.js';
import { describeService } from './output/describe-service.js';
import { notify, print } from './output/terminal.js';
import { onSignal } from './signals.js';

export async function serve(invocation: Invocation): Promise<number> {
  expectOperands(invocation, 0, 0);
  const { port } = checkParams('settings.set', { port: invocation.flags.port });

  let stopWith: (status: number) => void;
  const stopped = new Promise<number>((resolve) => (stopWith = resolve));
  const quit = (): void => stopWith(EXIT.success);
  // SIGTERM and SIGHUP are the normal way to stop a service, so they give exit status 0.
  onSignal((status) => stopWith(status === EXIT.interrupted ? status : EXIT.success));

  const service = await startHeadless({ home: stateFolder(), port, quit });
  try {
    service.warnings.forEach(notify);
    service.on('warning', notify);
    print(`${describeService(service.status())}\n`);
    return await stopped;
  } finally {
    await service.stop();
  }
}
