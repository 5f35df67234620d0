import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { AppState, RenameRequest } from '../../protocol/bridge.js';
import type { PatternDraft } from '../../protocol/draft.js';
import { invoke, useQuery } from '../bridge.js';
import { Checkbox, NumberField, onFileDrop } from '../controls.js';
import { onScreen } from '../messages.js';
import { Advice, hintsFor } from '../pattern/advice.js';
import { fieldsOf } from '../pattern/loading.js';
import { PatternFields } from '../pattern/pattern-fields.js';
import { RenameActions } from './rename-actions.js';
import { RenameTable } from './rename-table.js';
import { usePreview } from './use-preview.js';

interface Options extends PatternDraft {
  stem: boolean;
  recursive: boolean;
  start?: number;
  step?: number;
  pad?: number;
}

const NONE: ReadonlySet<number> = new Set();

export function RenameView({ state, shown }: { state: AppState; shown: boolean }): JSX.Element {
  const { revision = 0, isEmpty = true, undo = 'none' } = useQuery('rename.state') ?? {};
  const [options, setOptions] = useState<Options>({
    pattern: '',
    replace: '',
    mode: 'xypcre',
    stem: false,
    recursive: false,
  });
  const [outcome, setOutcome] = useState<{ done?: string; problem?: string }>({});
  const [selected, setSelected] = useState(-1);
  // Rows go by their place in the list, so the ticks hold only for the list in which they were set.
  const list = `${revision} ${options.recursive}`;
  const [ticks, setTicks] = useState({ list, unticked: NONE });
  const unticked = ticks.list === list ? ticks.unticked : NONE;

  const request = useMemo((): RenameRequest => {
    const { start = 1, step = 1, pad = 0, ...rest } = options;
    return { ...rest, revision, numbering: { start, step, pad }, unticked: [...unticked] };
  }, [options, revision, unticked]);
  const previewed = usePreview(request);
  const { rows = [], unreadable = [] } = previewed.preview ?? {};
  const error = isEmpty ? undefined : previewed.error;

  const change = (next: Partial<Options>): void => {
    setOutcome({});
    setOptions((before) => ({ ...before, ...next }));
  };
  const load = (name: string): void => {
    const saved = state.patterns.find((candidate) => candidate.name === name);
    if (saved) change(fieldsOf(saved));
  };
  const showNextProblem = (): void => {
    const next = rows.findIndex(({ problem }, row) => problem && row > selected);
    setSelected(next >= 0 ? next : rows.findIndex(({ problem }) => problem));
  };
  const replacing = state.patterns.filter(({ replace }) => replace !== undefined);

  return (
    <div
      class="view rename-view"
      hidden={!shown}
      {...onFileDrop((files) => void window.xypcre.dropForRename(files))}
    >
      <div class="row">
        <button onClick={() => void invoke('rename.choose', 'openFile')}>Add files…</button>
        <button onClick={() => void invoke('rename.choose', 'openDirectory')}>Add folders…</button>
        <button disabled={isEmpty} onClick={() => void invoke('rename.clear')}>
          Clear
        </button>
        <span class="grows" />
        <Checkbox
          label="Inside folders too"
          checked={options.recursive}
          onChange={(recursive) => change({ recursive })}
        />
        <Checkbox label="Keep extensions" checked={options.stem} onChange={(stem) => change({ stem })} />
        {replacing.length > 0 && (
          <select
            class="saved"
            aria-label="Use a saved pattern"
            value=""
            onChange={(event) => load(event.currentTarget.value)}
          >
            <option value="">Saved…</option>
            {replacing.map(({ name }) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
        )}
      </div>
      <div>
        <PatternFields
          draft={options}
          replaces
          examples={['^IMG_\\d+', 'Holiday ${#}']}
          error={error}
          shown={shown}
          onChange={change}
        />
        {options.replace.includes('${#}') && (
          <div class="row numbering">
            <NumberField
              label="Count from"
              placeholder="1"
              value={options.start}
              onChange={(start) => change({ start })}
            />
            <NumberField
              label="In steps of"
              placeholder="1"
              value={options.step}
              onChange={(step) => change({ step })}
            />
            <NumberField
              label="Digits"
              placeholder="any"
              value={options.pad}
              min={0}
              max={99}
              onChange={(pad) => change({ pad })}
            />
          </div>
        )}
        <Advice
          problem={[outcome.problem, error && onScreen(error), ...unreadable.slice(0, 3)]
            .filter(Boolean)
            .join(' · ')}
          hint={hintsFor(options, true)[0]}
          onFix={change}
        />
      </div>
      <section class="card pane" aria-label="Files">
        {isEmpty ? (
          <div class="empty">
            <strong>Drop files or folders here</strong>
            <p>
              Their new names show as you type. Nothing is renamed until you apply, and that can be undone.
            </p>
          </div>
        ) : (
          <RenameTable
            rows={rows}
            unticked={unticked}
            selected={selected}
            onSelect={setSelected}
            onUnticked={(next) => setTicks({ list, unticked: next })}
          />
        )}
      </section>
      <RenameActions
        previewed={previewed}
        undo={undo}
        outcome={outcome.done ?? ''}
        onOutcome={setOutcome}
        onNextProblem={showNextProblem}
      />
    </div>
  );
}
