import type { JSX } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import type { AppState, Draft } from '../../protocol/bridge.js';
import type { Action } from '../../protocol/contract.js';
import { messageOf } from '../../protocol/errors.js';
import { invoke } from '../bridge.js';
import { Tabs } from '../controls.js';
import { formatCount } from '../format.js';
import { CopyBar } from './copy-bar.js';
import { Editor } from './editor.js';
import type { Highlights } from './highlights.js';
import { PatternFields } from './pattern-fields.js';
import { readDropped } from './read-dropped.js';
import { Reference } from './reference.js';
import { Results, strideOf, summaryOf } from './results.js';
import { SavedPatterns } from './saved-patterns.js';
import { useSearch } from './use-search.js';

const ACTIONS: Record<Action, string> = { match: 'Match', replace: 'Replace', split: 'Split' };

interface MatchViewProps {
  state: AppState;
  draft: Draft;
  onChange: (change: Partial<Draft>) => void;
}

export function MatchView({ state, draft, onChange }: MatchViewProps): JSX.Element {
  const search = useSearch(draft);
  const { found, error } = search;
  const [message, setMessage] = useState('');
  const [reveal, setReveal] = useState<{ start: number; end: number }>();
  const [showsReference, setShowsReference] = useState(false);
  const picker = useRef<HTMLInputElement>(null);
  const highlights = useMemo(
    (): Highlights | undefined =>
      found && { offsets: found.locations.offsets, stride: strideOf(found), kind: 'match' },
    [found],
  );

  const change = (next: Partial<Draft>): void => {
    setMessage('');
    onChange(next);
  };
  const openFile = async (file: File | undefined): Promise<void> => {
    if (!file) return;
    const { text, message } = await readDropped(file);
    if (text !== undefined) onChange({ subject: text });
    setMessage(message);
  };
  const onDrag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    if (event.type === 'drop') void openFile(event.dataTransfer.files[0]);
  };
  const onPick = ({ currentTarget: input }: JSX.TargetedEvent<HTMLInputElement>): void => {
    void openFile(input.files?.[0]).then(() => (input.value = ''));
  };

  return (
    <div class="match-view" onDragOver={onDrag} onDrop={onDrag}>
      <div class="row">
        <Tabs
          label="Function"
          class="toggles"
          value={draft.action}
          options={ACTIONS}
          onChange={(action) => change({ action })}
        />
        <span class="grows" />
        <SavedPatterns patterns={state.patterns} draft={draft} onLoad={change} />
        <button aria-pressed={showsReference} onClick={() => setShowsReference(!showsReference)}>
          Reference
        </button>
      </div>
      <div>
        <PatternFields draft={draft} error={error} onChange={change} />
        <p class="problem" role="alert">
          {[message, error?.message].filter(Boolean).join(' · ')}
        </p>
      </div>
      <div class="panes" data-reference={showsReference}>
        <section class="card pane">
          <header class="row">
            <h2>Subject</h2>
            <span class="muted grows">
              {draft.subject !== '' && formatCount(draft.subject.length, 'character')}
            </span>
            <button onClick={() => void invoke('clipboard.read').then((subject) => change({ subject }))}>
              Paste
            </button>
            <button onClick={() => picker.current?.click()}>Open…</button>
            <input ref={picker} type="file" hidden onChange={onPick} />
          </header>
          <Editor
            label="Subject"
            shape="document"
            hint="Type or paste a text, or drop a file here"
            value={draft.subject}
            highlights={highlights}
            reveal={reveal}
            onChange={(subject) => change({ subject })}
          />
        </section>
        <section class="card pane">
          <header class="row">
            <h2>Result</h2>
            <span class="muted grows" role="status">
              {summaryOf(search)}
            </span>
          </header>
          <Results search={search} onReveal={setReveal} />
        </section>
        {showsReference && <Reference />}
      </div>
      <CopyBar
        state={state}
        draft={draft}
        hasResult={found !== undefined && !error}
        onError={(failure) => setMessage(messageOf(failure))}
      />
    </div>
  );
}
