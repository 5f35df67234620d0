import { EventEmitter, once } from 'node:events';
import { app, autoUpdater as squirrel } from 'electron';
import type { AppUpdater, ProgressInfo } from 'electron-updater';
import { log } from '../../../core/log/log.js';
import { VERSION } from '../../../core/runtime/build-info.js';
import { feedFrom } from '../../../core/settings/update-feed.js';
import type { UpdateState } from '../../../protocol/bridge.js';
import { codeOf, messageOf } from '../../../protocol/errors.js';
import type { Service } from '../../service.js';
import { canReplaceItself } from '../lifecycle/installation.js';
import type { Notices } from '../windows/notices.js';

const IDLE_POLL_MS = 250;

/** electron-updater's own messages run to many lines, with headers and stack traces. */
function explain(error: unknown): string {
  if (codeOf(error) === 'ERR_CHECKSUM_MISMATCH')
    return 'the download does not have the checksum that the feed gives';
  if (codeOf(error) === 'ERR_UPDATER_CHANNEL_FILE_NOT_FOUND')
    return 'the feed has no release for this platform (404)';
  const [firstLine = ''] = messageOf(error).split('\n');
  if (/CONTENT_LENGTH_MISMATCH|INCOMPLETE_CHUNKED|CONNECTION_(?:RESET|CLOSED)|aborted/.test(firstLine)) {
    return 'the connection was cut off';
  }
  return firstLine.includes('BLOCKED_BY_CLIENT')
    ? 'the feed leads to a place that is neither HTTPS nor loopback'
    : firstLine;
}

/** The page from which a user can download a release. On GitHub that is one level above the feed. */
function downloadPage(feed: string): string {
  return feed.replace(/(?<=\/releases\/latest)\/download\/?$/, '');
}

/** Checks for an update and downloads it. It is installed when the app quits, or on request once no job is running. */
export class Updater extends EventEmitter<{ change: [] }> {
  state: UpdateState = { phase: 'idle', message: '' };
  private downloaded: AppUpdater | undefined;

  constructor(
    private readonly service: Service,
    private readonly notices: Notices,
  ) {
    super();
  }

  get hasFeed(): boolean {
    return feedFrom(this.service.settings.current) !== '';
  }

  checkAtStart(): void {
    if (this.service.settings.current.checkForUpdates && this.hasFeed) void this.check();
  }

  /** Checks, and shows the result in a notice. For the tray's menu, which has nowhere else to show it. */
  async checkAndTell(): Promise<void> {
    await this.check();
    if (this.state.phase !== 'ready') this.notices.show({ title: 'Updates', text: this.state.message });
  }

  async check(): Promise<void> {
    if (this.state.phase !== 'idle' && this.state.phase !== 'failed') return;
    try {
      const feed = feedFrom(this.service.settings.current);
      if (!feed) throw new Error('no update feed is set (Settings, Update feed)');
      this.enter({ phase: 'checking', message: 'Checking for updates…' });
      await this.fetch((await import('./auto-updater.js')).autoUpdaterFor(feed), feed);
    } catch (error) {
      this.enter({ phase: 'failed', message: `Cannot update: ${explain(error)}.` });
    }
  }

  restartWhenIdle(): void {
    const { downloaded } = this;
    if (this.state.phase !== 'ready' || !downloaded) return;
    this.enter({ phase: 'restarting', message: 'Restarting as soon as no job is running…' });
    const poll = setInterval(() => {
      if (this.service.jobs.list().length > 0) return;
      clearInterval(poll);
      void this.install(downloaded);
    }, IDLE_POLL_MS);
  }

  private async fetch(updater: AppUpdater, feed: string): Promise<void> {
    const result = await updater.checkForUpdates();
    if (!result?.isUpdateAvailable)
      return this.enter({ phase: 'idle', message: `${VERSION} is the latest version.` });
    const { version } = result.updateInfo;
    if (!canReplaceItself(process)) {
      return this.enter({
        phase: 'idle',
        message: `Version ${version} is out. This copy cannot update itself: download it from ${downloadPage(feed)}`,
      });
    }

    const onProgress = ({ percent }: Pick<ProgressInfo, 'percent'>): void =>
      this.enter({ phase: 'downloading', message: `Downloading version ${version}…`, percent });
    onProgress({ percent: 0 });
    updater.on('download-progress', onProgress);
    // On macOS the download ends before Squirrel has checked the signature, which an unsigned build fails.
    const accepted = process.platform === 'darwin' && once(squirrel, 'update-downloaded');
    await Promise.all([updater.downloadUpdate(), accepted]).finally(() =>
      updater.off('download-progress', onProgress),
    );

    this.downloaded = updater;
    this.enter({
      phase: 'ready',
      message: `Version ${version} is ready, and will be installed when xypcre quits.`,
    });
    this.notices.show({ title: 'Update', text: this.state.message, action: 'Restart now' }, () =>
      this.restartWhenIdle(),
    );
  }

  /**
   * The new version may start before this one has exited, so the service and the single-instance lock are released
   * first.
   */
  private async install(updater: AppUpdater): Promise<void> {
    await this.service.stop();
    app.releaseSingleInstanceLock();
    updater.once('error', () => {
      app.relaunch();
      app.exit(1);
    });
    updater.quitAndInstall(true, true);
  }

  private enter(state: UpdateState): void {
    if (state.message !== this.state.message) log(`update: ${state.message}`);
    this.state = state;
    this.emit('change');
  }
}
