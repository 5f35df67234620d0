import { Menu } from 'electron';
import type { View } from '../../protocol/contract.js';
import { Caller } from '../jobs/job.js';
import { PageWindow } from './page-window.js';

/** The window with the three views. */
export class MainWindow extends PageWindow {
  /** The jobs of quick match, which end with the window. */
  readonly caller = new Caller('quick match');
  private view: View = 'jobs';
  private wanted = false;
  private enabled = false;

  show(view?: View): void {
    this.view = view ?? this.view;
    this.wanted = true;
    if (!this.enabled) return;
    if (!this.window) return this.open();
    if (view) this.send({ type: 'view', view });
    if (this.window.isMinimized()) this.window.restore();
    this.window.show();
    this.window.focus();
  }

  /** Until the app has started, a request to show is only remembered. */
  enable(): void {
    this.enabled = true;
    if (this.wanted) this.show();
  }

  private open(): void {
    const window = this.create(this.view, {
      title: 'xypcre',
      width: 1000,
      height: 680,
      minWidth: 720,
      minHeight: 520,
      useContentSize: true,
    });
    window.on('closed', () => this.caller.leave());
    // Another view may have been asked for while the page was loading.
    window.webContents.once('did-finish-load', () => this.show(this.view));
    window.webContents.on('context-menu', (_event, { isEditable, selectionText }) => {
      const roles = isEditable ? (['cut', 'copy', 'paste'] as const) : (['copy'] as const);
      if (isEditable || selectionText)
        Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window });
    });
  }
}
