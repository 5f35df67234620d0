import { screen } from 'electron';
import type { Notice } from '../../../protocol/bridge.js';
import { PageWindow } from './page-window.js';
import { cornerFor } from './placement.js';

const SHOWN_MS = 10_000;
const SIZE = { width: 400, height: 132 };
const MAX_HEIGHT = 400;

/**
 * Shows a brief message, which replaces any earlier one. It is the app's own window because system notifications have
 * no buttons on Windows and Linux, and may be muted.
 */
export class Notices extends PageWindow {
  current: Notice | undefined;
  private onAccept: (() => void) | undefined;
  private timer: NodeJS.Timeout | undefined;

  show(notice: Notice, onAccept?: () => void): void {
    this.current = notice;
    this.onAccept = onAccept;
    clearTimeout(this.timer);
    if (this.window) {
      this.refresh();
      return this.closeLater();
    }
    const place = cornerFor(SIZE, screen.getPrimaryDisplay().workArea, 'bottom');
    // Start the timer only once the window is visible, however long its page takes to load.
    this.createPopup({ ...SIZE, ...place, frame: false, skipTaskbar: true }).once('show', () =>
      this.closeLater(),
    );
  }

  /** Resizes the window to the height that its text needs, up to MAX_HEIGHT. */
  fit(height: number): void {
    const size = { ...SIZE, height: Math.ceil(Math.min(Math.max(height, SIZE.height), MAX_HEIGHT)) };
    this.window?.setContentBounds({
      ...size,
      ...cornerFor(size, screen.getPrimaryDisplay().workArea, 'bottom'),
    });
  }

  answer(accepted: boolean): void {
    this.close();
    if (accepted) this.onAccept?.();
  }

  protected override get page(): string {
    return 'notice';
  }

  private closeLater(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.close(), SHOWN_MS);
  }
}
