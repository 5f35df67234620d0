import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { VIEWS, type View } from '../protocol/contract.js';
import { invoke, useQuery } from './bridge.js';
import { Tabs } from './controls.js';
import { JobsView } from './jobs/jobs-view.js';
import { MatchView } from './match/match-view.js';
import { useDraft } from './match/use-draft.js';
import { SettingsView } from './settings/settings-view.js';

const TITLES: Record<View, string> = {
  jobs: 'Jobs',
  match: 'Quick match',
  settings: 'Settings',
  rename: 'Rename',
};

export function App({ initialView }: { initialView: View }): JSX.Element | null {
  const [view, setView] = useState(initialView);
  const state = useQuery('state');
  const [draft, changeDraft] = useDraft();

  useLayoutEffect(() => window.xypcre.listen((event) => event.type === 'view' && setView(event.view)), []);
  useEffect(() => {
    const onKeyDown = ({ ctrlKey, metaKey, altKey, key }: KeyboardEvent): void => {
      if (!(ctrlKey || metaKey) || altKey) return;
      const numbered = VIEWS[Number(key) - 1];
      if (numbered) setView(numbered);
      else if (key === 'w') window.close();
    };
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, []);

  const reopen = async (id: number): Promise<void> => {
    const past = await invoke('history.open', id);
    if (!past) return;
    changeDraft(past);
    setView('match');
  };

  if (!state) return null;
  const { engine, port, warnings } = state.status;
  return (
    <>
      <header class="top">
        <span class="logo" />
        <Tabs label="Views" class="views" value={view} options={TITLES} onChange={setView} />
        <span class="muted">
          127.0.0.1:{port} · PCRE2 {engine.pcre2} · {engine.jit ? 'native JIT' : engine.kind}
        </span>
      </header>
      {warnings.length > 0 && (
        <p class="warning" role="alert">
          {warnings.at(-1)}
        </p>
      )}
      <main role="tabpanel" aria-label={TITLES[view]}>
        {view === 'jobs' && <JobsView state={state} onReopen={(id) => void reopen(id)} />}
        {view === 'match' && <MatchView state={state} draft={draft} onChange={changeDraft} />}
        {view === 'settings' && <SettingsView state={state} />}
      </main>
    </>
  );
}
