import { BrowserWindow, nativeTheme, type BrowserWindowConstructorOptions, type WebContents } from 'electron';
import { log } from '../../../core/log/log.js';
import { builtFile } from '../../../core/runtime/bundle-paths.js';
import { EVENT_CHANNEL, type PageEvent } from '../../../protocol/bridge.js';
import { APP_ORIGIN } from './security.js';

/** A page that crashes again within this time is not reloaded. */
const CRASH_LOOP_MS = 3000;

/** A window that exists only while it is shown, so that the idle app runs no renderer. */
export abstract class PageWindow {
  protected window: BrowserWindow | undefined;

  owns(contents: WebContents): boolean {
    return this.window?.webContents === contents;
  }

  /** Tells the page to fetch its state again. */
  refresh(): void {
    this.send({ type: 'changed' });
  }

  close(): void {
    const { window } = this;
    this.window = undefined;
    window?.destroy();
  }

  /** Which page the window shows. */
  protected abstract get page(): string;

  protected send(event: PageEvent): void {
    this.window?.webContents.send(EVENT_CHANNEL, event);
  }

  protected create(options: BrowserWindowConstructorOptions): BrowserWindow {
    const window = new BrowserWindow({
      show: false,
      icon: builtFile('icons', 'app.png'),
      backgroundColor: nativeTheme.shouldUseDarkColors ? '#17181d' : '#f5f6f8',
      ...options,
      webPreferences: {
        preload: builtFile('preload.cjs'),
        contextIsolation: true,
        sandbox: true,
        nodeIntegration: false,
        spellcheck: false,
      },
    });
    // Each window keeps the title that it was given.
    window.on('page-title-updated', (event) => event.preventDefault());
    window.on('closed', () => {
      if (this.window === window) this.window = undefined;
    });
    const load = (): void => {
      // Loading fails only if the window closes meanwhile. The time in the URL forces a real reload.
      if (!window.isDestroyed())
        window.loadURL(`${APP_ORIGIN}/index.html?${Date.now()}#${this.page}`).catch(() => undefined);
    };
    let crashedAt = -Infinity;
    window.webContents.on('render-process-gone', (_event, { reason, exitCode }) => {
      log(`the page ${this.page} has gone (${reason}, exit status ${exitCode})`);
      if (performance.now() - crashedAt < CRASH_LOOP_MS) return window.destroy();
      crashedAt = performance.now();
      // Electron cannot navigate from inside this event.
      setImmediate(load);
    });
    load();
    return (this.window = window);
  }

  /** Creates a small window that stays on top, and does not take the keyboard focus. */
  protected createPopup(options: BrowserWindowConstructorOptions): BrowserWindow {
    const window = this.create({
      useContentSize: true,
      alwaysOnTop: true,
      resizable: false,
      minimizable: false,
      maximizable: false,
      ...options,
    });
    window.webContents.once('did-finish-load', () => window.showInactive());
    return window;
  }
}
