import { contextBridge, ipcRenderer, webFrame, webUtils } from 'electron';
import {
  DROPPED_CHANNEL,
  EVENT_CHANNEL,
  INVOKE_CHANNEL,
  type Bridge,
  type PageEvent,
} from '../protocol/bridge.js';

const MAX_ZOOM_LEVEL = 3;

const bridge: Bridge = {
  // Block the channel for dropped files here. Its paths must come from real drops, through `dropForRename`.
  invoke: (channel, request) =>
    ipcRenderer.invoke(INVOKE_CHANNEL, channel === DROPPED_CHANNEL ? '' : channel, request),
  dropForRename(files) {
    const paths = files.map((file) => webUtils.getPathForFile(file)).filter((path) => path !== '');
    return ipcRenderer.invoke(INVOKE_CHANNEL, DROPPED_CHANNEL, paths);
  },
  pathOf: (file) => webUtils.getPathForFile(file),
  listen(listener) {
    // Do not pass on Electron's event, which would give the page all of ipcRenderer.
    const forward = (_sender: unknown, event: PageEvent): void => listener(event);
    ipcRenderer.on(EVENT_CHANNEL, forward);
    return () => void ipcRenderer.removeListener(EVENT_CHANNEL, forward);
  },
  zoom(step) {
    const level = step === 0 ? 0 : webFrame.getZoomLevel() + step / 2;
    webFrame.setZoomLevel(Math.max(Math.min(level, MAX_ZOOM_LEVEL), -MAX_ZOOM_LEVEL));
  },
};

contextBridge.exposeInMainWorld('xypcre', bridge);
