import { Menu, screen, type BrowserWindow, type Rectangle } from 'electron';
import * as v from 'valibot';
import type { View } from '../../../protocol/contract.js';
import { Caller, type ServiceJob } from '../../jobs/job.js';
import { PageWindow } from './page-window.js';
import { PersistedState } from './persisted-state.js';

const USUAL_SIZE = { width: 1000, height: 680, maximized: false };
/** The width, at the window's right edge, of the monitor's Kill buttons. */
const BUTTONS_WIDTH = 180;

/** The window with the views. */
export class MainWindow extends PageWindow {
  /** The caller of the jobs that its pages start. Those end when the window closes. */
  readonly caller = new Caller('quick match');
  /** Called when the window is shown, focused, moved or resized, or changes its view. */
  onChange = (): void => undefined;
  view: View = 'jobs';
  isRecordingShortcut = false;
  private readonly size = new PersistedState(
    'window.json',
    v.object({ width: v.number(), height: v.number(), maximized: v.boolean() }),
  );
  private readonly shown = new Set<View>();
  private wanted = false;
  private enabled = false;

  /** Where on the screen the monitor's Kill buttons are, if the window is open. */
  get buttonsArea(): Rectangle | undefined {
    const bounds = this.window?.getBounds();
    return bounds && { ...bounds, x: bounds.x + bounds.width - BUTTONS_WIDTH, width: BUTTONS_WIDTH };
  }

  /** Whether the window is showing this job with a way to kill it, so that no prompt is needed. */
  shows({ spec }: ServiceJob): boolean {
    const { window, view } = this;
    if (!window?.isVisible() || window.isMinimized()) return false;
    return view === 'match' ? spec.caller === this.caller : view === 'jobs' && window.isFocused();
  }

  /** Whether this view has been shown since the window was last closed. */
  hasShown(view: View): boolean {
    return this.shown.has(view);
  }

  /** Notes the view that the page has changed to. */
  keepView(view: View): void {
    this.view = view;
    this.shown.add(view);
    this.onChange();
  }

  /** Hands a global shortcut to the field that is recording one, which cannot see those keys. False if none is. */
  recordShortcut(shortcut: string): boolean {
    if (!this.isRecordingShortcut || !this.window?.isFocused()) return false;
    this.send({ type: 'shortcut', shortcut });
    return true;
  }

  /** For a global shortcut: shows a view, or closes the window if that view is in front. */
  toggle(view: View): void {
    if (this.view === view && this.window?.isFocused()) this.window.close();
    else this.show(view);
  }

  show(view?: View): void {
    this.view = view ?? this.view;
    this.shown.add(this.view);
    this.wanted = true;
    if (!this.enabled) return;
    if (!this.window) return this.open();
    if (view) this.send({ type: 'view', view });
    if (this.window.isMinimized()) this.window.restore();
    this.window.show();
    this.window.focus();
    this.onChange();
  }

  /** Allows the window to open. Until the app has started, `show` only remembers the request. */
  enable(): void {
    this.enabled = true;
    if (this.wanted) this.show();
  }

  protected override get page(): string {
    return this.view;
  }

  private open(): void {
    this.isRecordingShortcut = false;
    const { width, height, maximized } = this.size.read() ?? USUAL_SIZE;
    const room = screen.getPrimaryDisplay().workAreaSize;
    const window = this.create({
      title: 'xypcre',
      width: Math.round(Math.min(width, room.width)),
      height: Math.round(Math.min(height, room.height)),
      minWidth: 720,
      minHeight: 520,
      useContentSize: true,
    });
    window.on('closed', () => {
      this.shown.clear();
      this.caller.leave();
    });
    window.webContents.on('render-process-gone', () => this.caller.leave());
    window.on('resize', () => this.keepSize(window));
    window
      .on('show', () => this.onChange())
      .on('focus', () => this.onChange())
      .on('move', () => this.onChange())
      .on('resize', () => this.onChange());
    window.webContents.once('did-finish-load', () => {
      if (maximized) window.maximize();
      // Another view may have been asked for while the page was loading.
      this.show(this.view);
    });
    window.webContents.on('context-menu', (_event, { isEditable, selectionText }) => {
      const roles = isEditable ? (['cut', 'copy', 'paste'] as const) : (['copy'] as const);
      if (isEditable || selectionText)
        Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window });
    });
  }

  private keepSize(window: BrowserWindow): void {
    if (window.isMinimized() || window.isFullScreen()) return;
    const maximized = window.isMaximized();
    const { width, height } = maximized ? (this.size.read() ?? USUAL_SIZE) : window.getContentBounds();
    this.size.write({ width, height, maximized });
  }
}
