import { app, Menu, nativeImage, Tray } from 'electron';
import { builtFile } from '../../../core/runtime/bundle-paths.js';
import { trayMenu, type TrayParts } from './menu.js';

/** The tray is updated at most this often, however many jobs there are. */
const REFRESH_MS = 250;

type IconState = 'idle' | 'busy' | 'stuck';

function iconFor(iconState: IconState): Electron.NativeImage {
  // macOS sizes the menu bar by the image, and finds the @2x file itself.
  return nativeImage.createFromPath(
    builtFile('icons', `${iconState}${process.platform === 'darwin' ? '-small' : ''}.png`),
  );
}

export function showTray(parts: TrayParts): void {
  const { service, window, updater, clipboardRun } = parts;
  const tray = new Tray(iconFor('idle'));
  const shown = { iconState: 'idle', tooltip: '', menu: '' };
  let timer: NodeJS.Timeout | undefined;
  let hadJobs = false;

  const refresh = (): void => {
    const jobs = service.jobs.list();
    const running = jobs.filter((job) => job.state === 'running');
    const stuck = running.filter(
      (job) => job.elapsedMs >= service.settings.current.promptSeconds * 1000,
    ).length;
    const iconState: IconState = stuck > 0 ? 'stuck' : jobs.length > 0 || hadJobs ? 'busy' : 'idle';
    const tooltip = `xypcre: ${stuck > 0 ? `${stuck} ${stuck === 1 ? 'job is' : 'jobs are'} stuck` : iconState}`;
    // Setting a menu closes it if it is open. So leave out short jobs, and set the menu only when it has changed.
    const items = trayMenu(
      parts,
      running.filter((job) => job.elapsedMs >= REFRESH_MS),
    );
    const menu = JSON.stringify(items);

    if (iconState !== shown.iconState) tray.setImage(iconFor(iconState));
    if (tooltip !== shown.tooltip) tray.setToolTip(tooltip);
    if (menu !== shown.menu) tray.setContextMenu(Menu.buildFromTemplate(items));
    Object.assign(shown, { iconState, tooltip, menu });
    hadJobs = false;
    timer = iconState === 'idle' ? undefined : setTimeout(refresh, REFRESH_MS);
  };
  const refreshSoon = (): void => {
    timer ??= setTimeout(refresh, REFRESH_MS);
  };

  service.jobs.on('open', () => {
    hadJobs = true;
    refreshSoon();
  });
  service.on('change', refreshSoon);
  updater.on('change', refreshSoon);
  clipboardRun.on('change', refreshSoon);
  if (process.platform !== 'darwin')
    tray.on('click', () => window.show(shown.iconState === 'stuck' ? 'jobs' : 'match'));
  app.dock?.hide();
  refresh();
}
