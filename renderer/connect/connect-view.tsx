import type { JSX } from 'preact';
import type { AppState, ScriptFolders } from '../../protocol/bridge.js';
import { invoke } from '../bridge.js';
import { FirstCall } from './first-call.js';

const FOLDERS: Record<keyof ScriptFolders, string> = {
  modules: 'xypcre.psm1, xypcre.py',
  include: 'XYplorer include',
  command: 'The command',
  state: 'xypcre.log, service.json',
};

export function ConnectView({ state }: { state: AppState }): JSX.Element {
  const names = (Object.keys(FOLDERS) as (keyof ScriptFolders)[]).filter((name) => state.folders[name]);
  return (
    <div class="view connect-view">
      <h2>Paste these lines into a script</h2>
      <FirstCall state={state} />
      <h2>Folders</h2>
      <dl class="card folders">
        {names.map((name) => (
          <div key={name} class="row">
            <dt>{FOLDERS[name]}</dt>
            <dd class="grows">
              <button
                class="link code"
                title="Open this folder"
                onClick={() => void invoke('folder.open', name)}
              >
                {state.folders[name]}
              </button>
            </dd>
          </div>
        ))}
      </dl>
      <p class="muted">xypcre listens on 127.0.0.1:{state.status.port}, also while this window is closed.</p>
    </div>
  );
}
