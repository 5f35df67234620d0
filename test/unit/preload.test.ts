import { expect, test, vi } from 'vitest';
import { DROPPED_CHANNEL, INVOKE_CHANNEL } from '../../protocol/bridge.js';

/** The desktop suite runs the preload script in Electron. This checks its one rule without starting that. */

const electron = vi.hoisted(() => ({
  contextBridge: { exposeInMainWorld: vi.fn() },
  ipcRenderer: { invoke: vi.fn() },
  webUtils: { getPathForFile: (file) => file.path ?? '' },
}));
vi.mock('electron', () => electron);

test('a page can name paths to rename only by files that the user has dropped', async () => {
  await import('../../preload/index.js');
  const [[, bridge]] = electron.contextBridge.exposeInMainWorld.mock.calls;
  bridge.invoke(DROPPED_CHANNEL, ['/made/up']);
  bridge.dropForRename([{ path: '/dropped' }, { name: 'made by the page' }]);
  expect(electron.ipcRenderer.invoke.mock.calls).toEqual([
    [INVOKE_CHANNEL, '', ['/made/up']],
    [INVOKE_CHANNEL, DROPPED_CHANNEL, ['/dropped']],
  ]);
});
