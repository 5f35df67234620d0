import { app, dialog } from 'electron';
import ElectronStore from 'electron-store';
import { connect } from '../../client/client.js';
import { reasonOf } from '../../client/handshake.js';
import { stopService } from '../../client/stop-service.js';
import type { View } from '../../protocol/contract.js';
import { AlreadyRunning } from '../server/instance-lock.js';
import { Service } from '../service.js';
import { IF_NEEDED_FLAG } from './launch.js';

/** Starts the service, and stops it cleanly when the app quits. Nothing, if the user leaves it to a headless one. */
export async function hostService(
  home: string,
  openWindow: (view: View) => void,
): Promise<Service | undefined> {
  try {
    const service = await Service.start({ home, Store: ElectronStore, quit: () => app.quit(), openWindow });
    app.once('will-quit', (event) => {
      event.preventDefault();
      void service.stop().finally(() => setImmediate(() => app.quit()));
    });
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => app.quit());
    return service;
  } catch (error) {
    if (!(error instanceof AlreadyRunning)) throw error;
    if (process.argv.includes(IF_NEEDED_FLAG)) return undefined;
    const { pid, port } = error.address;
    const { response } = await dialog.showMessageBox({
      type: 'question',
      title: 'xypcre',
      message: 'A headless xypcre service is running',
      detail: `It is process ${pid}, on port ${port}. Taking over stops it and any jobs that it is running; scripts go on with the same token.`,
      buttons: ['Take over', 'Leave it running'],
      defaultId: 0,
      cancelId: 1,
    });
    if (response !== 0) return undefined;
    // It may have gone by itself while the question stood. If it has not, the question comes again.
    await connect({ home })
      .then((client) => stopService(home, client))
      .catch((failure: unknown) => {
        if (reasonOf(failure) === 'outdated') throw failure;
      });
    return hostService(home, openWindow);
  }
}
