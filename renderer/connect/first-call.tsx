import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { AppState } from '../../protocol/bridge.js';
import type { Draft } from '../../protocol/draft.js';
import { invoke } from '../bridge.js';
import { ConfirmingButton, Tabs } from '../controls.js';
import { LANGUAGES, snippet, type Language, type ScriptCall } from './snippets.js';

const SAMPLE: Draft = {
  action: 'match',
  pattern: '\\d+',
  subject: 'room 12, floor 3',
  replace: '',
  mode: 'xypcre',
};

const NOTES: Record<Language, string> = {
  powershell: 'Pipe all your subjects into one command. Get-Command -Module xypcre lists the others.',
  python: 'Give a whole list of subjects to one call. help(xypcre.Client) lists the other methods.',
  xyplorer: "First copy xypcre.xyi from the include's folder into XYplorer's scripts folder.",
  command:
    "The command's folder must be on the PATH. In cmd, write double quotes. A run shows in Jobs only if it takes a while.",
  curl: 'Any language can send this JSON-RPC request.',
};

/** A call in the user's choice of language, with a button to copy it. The choice is remembered. */
export function Snippet({
  state,
  call,
  hasNote = false,
}: {
  state: AppState;
  call: ScriptCall;
  hasNote?: boolean;
}): JSX.Element {
  const [, redraw] = useState<Language>();
  const remembered = (Object.keys(LANGUAGES) as Language[]).find(
    (known) => known === localStorage.getItem('language'),
  );
  const language = remembered ?? (state.platform === 'win32' ? 'powershell' : 'python');
  const choose = (chosen: Language): void => {
    localStorage.setItem('language', chosen);
    redraw(chosen);
  };
  const code = snippet(language, call, state.folders);
  return (
    <div class="snippet">
      <div class="row">
        <Tabs label="Language" class="toggles" value={language} options={LANGUAGES} onChange={choose} />
        <span class="grows" />
        <ConfirmingButton class="primary" label="Copy" action={() => invoke('clipboard.write', code)} />
      </div>
      <pre tabIndex={0}>{code}</pre>
      {hasNote && <p class="muted">{NOTES[language]}</p>}
    </div>
  );
}

export function FirstCall({ state }: { state: AppState }): JSX.Element {
  return <Snippet state={state} call={{ draft: SAMPLE }} hasNote />;
}
