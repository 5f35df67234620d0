import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { View } from '../protocol/contract.js';
import { invoke, useQuery } from './bridge.js';
import { ConnectView } from './connect/connect-view.js';
import { Tabs } from './controls.js';
import { JobsView } from './jobs/jobs-view.js';
import { MatchView } from './match/match-view.js';
import { RenameView } from './rename/rename-view.js';
import { SettingsView } from './settings/settings-view.js';
import { useShortcuts } from './use-shortcuts.js';

const TITLES: Record<View, string> = {
  jobs: 'Jobs',
  match: 'Quick match',
  rename: 'Rename',
  settings: 'Settings',
  connect: 'Connect a script',
};

export function App({ initialView }: { initialView: View }): JSX.Element | null {
  const [view, setView] = useState(initialView);
  const state = useQuery('state');
  // A view with text fields stays mounted once it has been shown, so that it keeps its undo history.
  const visited = useRef(new Set<View>()).current.add(view);

  useLayoutEffect(() => window.xypcre.listen((event) => event.type === 'view' && setView(event.view)), []);
  useShortcuts({
    ...Object.fromEntries(
      (Object.keys(TITLES) as View[]).map((numbered, index) => [index + 1, () => choose(numbered)]),
    ),
    w: () => window.close(),
    '+': () => window.xypcre.zoom(1),
    '=': () => window.xypcre.zoom(1),
    '-': () => window.xypcre.zoom(-1),
    '0': () => window.xypcre.zoom(0),
  });
  useEffect(() => {
    // Stop the browser from opening a file that is dropped outside a drop target.
    const ignore = (event: DragEvent): unknown =>
      event.dataTransfer?.types.includes('Files') && event.preventDefault();
    addEventListener('drop', ignore);
    return () => removeEventListener('drop', ignore);
  }, []);

  function choose(chosen: View): void {
    setView(chosen);
    void invoke('view.keep', chosen);
  }

  if (!state) return null;
  const { warnings } = state.status;
  return (
    <>
      <header class="top">
        <h1 class="logo">xypcre</h1>
        <Tabs label="Views" class="views" value={view} options={TITLES} onChange={choose} />
      </header>
      {warnings.length > 0 && (
        <p class="warning" role="alert">
          {warnings.at(-1)}
        </p>
      )}
      <main aria-label={TITLES[view]}>
        {view === 'jobs' && <JobsView state={state} onConnect={() => choose('connect')} />}
        {view === 'connect' && <ConnectView state={state} />}
        {visited.has('match') && <MatchView state={state} shown={view === 'match'} />}
        {visited.has('rename') && <RenameView state={state} shown={view === 'rename'} />}
        {view === 'settings' && <SettingsView state={state} />}
      </main>
    </>
  );
}
