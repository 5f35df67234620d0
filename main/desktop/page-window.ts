import {
  BrowserWindow,
  nativeTheme,
  screen,
  type BrowserWindowConstructorOptions,
  type WebContents,
} from 'electron';
import { EVENT_CHANNEL, type PageEvent } from '../../protocol/bridge.js';
import { builtFile } from '../../core/bundle-paths.js';
import { APP_ORIGIN } from './security.js';

const POPUP_MARGIN = 64;

/** A window that exists only while it is shown, so that the idle app runs no renderer. */
export class PageWindow {
  protected window: BrowserWindow | undefined;

  owns(contents: WebContents): boolean {
    return this.window?.webContents === contents;
  }

  /** Has the page ask for its state again. */
  refresh(): void {
    this.send({ type: 'changed' });
  }

  close(): void {
    const { window } = this;
    this.window = undefined;
    window?.destroy();
  }

  protected send(event: PageEvent): void {
    this.window?.webContents.send(EVENT_CHANNEL, event);
  }

  protected create(page: string, options: BrowserWindowConstructorOptions): BrowserWindow {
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
    window.on('closed', () => {
      if (this.window === window) this.window = undefined;
    });
    window.webContents.on('render-process-gone', () => window.destroy());
    // Loading fails only if the window is closed meanwhile.
    window.loadURL(`${APP_ORIGIN}/index.html#${page}`).catch(() => undefined);
    return (this.window = window);
  }

  /** A small window in a corner of the screen, which leaves the keyboard where it is. */
  protected createPopup(
    page: string,
    corner: 'top' | 'bottom',
    options: BrowserWindowConstructorOptions & Electron.Size,
  ): BrowserWindow {
    const area = screen.getPrimaryDisplay().workArea;
    const window = this.create(page, {
      x: area.x + area.width - options.width - POPUP_MARGIN,
      y: corner === 'top' ? area.y + POPUP_MARGIN : area.y + area.height - options.height - POPUP_MARGIN,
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
