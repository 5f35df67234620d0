import type { Notice } from '../../protocol/bridge.js';
import { PageWindow } from './page-window.js';

const SHOWN_MS = 10_000;

/**
 * A passing message, the newest in place of the one before. It is a window of the app's own because system
 * notifications have no buttons on Windows and Linux, and may be absent or muted.
 */
export class Notices extends PageWindow {
  current: Notice | undefined;
  private onAccept: (() => void) | undefined;
  private timer: NodeJS.Timeout | undefined;

  show(notice: Notice, onAccept?: () => void): void {
    this.current = notice;
    this.onAccept = onAccept;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.close(), SHOWN_MS);
    if (this.window) this.refresh();
    else this.createPopup('notice', 'bottom', { width: 400, height: 132, frame: false, skipTaskbar: true });
  }

  answer(accepted: boolean): void {
    this.close();
    if (accepted) this.onAccept?.();
  }
}
