import { dialog } from 'electron';
import ElectronStore from 'electron-store';
import { connect } from '../../../client/client.js';
import { reasonOf } from '../../../client/handshake.js';
import { stopService } from '../../../client/stop-service.js';
import type { Host } from '../../host.js';
import { AlreadyRunning } from '../../server/instance-lock.js';
import { Service } from '../../service.js';
import { IF_NEEDED_FLAG } from './launch.js';
import { quitAtOnce, superviseQuitting } from './quitting.js';

/** Starts the service. If a headless one is running, asks whether to take over, and returns `undefined` if not. */
export async function hostService(
  home: string,
  openWindow: Host['openWindow'],
): Promise<Service | undefined> {
  try {
    const service = await Service.start({ home, Store: ElectronStore, quit: quitAtOnce, openWindow });
    superviseQuitting(service);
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
    // The other service may have stopped while the dialog was open. If stopping it fails, the dialog appears again.
    await connect({ home })
      .then((client) => stopService(home, client))
      .catch((failure: unknown) => {
        if (reasonOf(failure) === 'outdated') throw failure;
      });
    return hostService(home, openWindow);
  }
}
