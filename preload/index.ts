import { contextBridge, ipcRenderer } from 'electron';
import { EVENT_CHANNEL, INVOKE_CHANNEL, type Bridge, type PageEvent } from '../protocol/bridge.js';

const bridge: Bridge = {
  invoke: (channel, request) => ipcRenderer.invoke(INVOKE_CHANNEL, channel, request),
  listen(listener) {
    // The first argument would hand the page all of ipcRenderer.
    const forward = (_sender: unknown, event: PageEvent): void => listener(event);
    ipcRenderer.on(EVENT_CHANNEL, forward);
    return () => void ipcRenderer.removeListener(EVENT_CHANNEL, forward);
  },
};

contextBridge.exposeInMainWorld('xypcre', bridge);
