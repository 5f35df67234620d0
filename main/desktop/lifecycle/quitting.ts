import { app, BaseWindow, dialog, powerMonitor } from 'electron';
import type { Service } from '../../service.js';

let needsNoQuestion = false;

/** Quits without asking about running jobs. For signals and `xypcre stop`, where nobody may be there to answer. */
export function quitAtOnce(): void {
  needsNoQuestion = true;
  app.quit();
}

/** Asks before a quit that would kill jobs, and stops the service cleanly however the app ends. */
export function superviseQuitting(service: Service): void {
  app.on('before-quit', (event) => {
    const count = service.jobs.list().length;
    if (needsNoQuestion || count === 0) return;
    event.preventDefault();
    void confirmKilling(count).then((confirmed) => confirmed && quitAtOnce());
  });
  app.once('will-quit', (event) => {
    event.preventDefault();
    void service.stop().finally(() => setImmediate(quitAtOnce));
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, quitAtOnce);

  // When the user logs off, Windows notifies only windows, and `will-quit` never fires. So keep a hidden, empty window.
  if (process.platform === 'win32')
    new BaseWindow({ show: false, skipTaskbar: true }).on('session-end', () => void service.stop());
  else if (process.platform === 'darwin') powerMonitor.on('shutdown', quitAtOnce);
}

async function confirmKilling(count: number): Promise<boolean> {
  const { response } = await dialog.showMessageBox({
    type: 'warning',
    title: 'xypcre',
    message: count === 1 ? 'A job is still running' : `${count} jobs are still running`,
    detail: `Quitting kills ${count === 1 ? 'it' : 'them'}, and the scripts that wait get an error.`,
    buttons: ['Kill and quit', 'Keep running'],
    defaultId: 1,
    cancelId: 1,
  });
  return response === 0;
}
