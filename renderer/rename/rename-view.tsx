import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { AppState, HintsRequest, RenameRequest } from '../../protocol/bridge.js';
import type { PatternDraft } from '../../protocol/draft.js';
import { invoke, useQuery } from '../bridge.js';
import { Checkbox, NumberField, onFileDrop } from '../controls.js';
import { oneLine } from '../format.js';
import { onScreen } from '../messages.js';
import { Advice } from '../pattern/advice.js';
import { fieldsOf } from '../pattern/loading.js';
import { PatternFields } from '../pattern/pattern-fields.js';
import { useHint } from '../pattern/use-hint.js';
import { RenameActions } from './rename-actions.js';
import { RenameTable } from './rename-table.js';
import { UndoBar } from './undo-bar.js';
import { useOutcome } from './use-outcome.js';
import { usePreview, type Previewed } from './use-preview.js';

interface Options extends PatternDraft {
  stem: boolean;
  recursive: boolean;
  start?: number;
  step?: number;
  pad?: number;
}

/** The command's renames reach the view only by its asking. */
const POLL_MS = 1000;

function hintsRequest(
  { stem, recursive, start, step, pad, ...draft }: Options,
  previewed: Previewed,
): HintsRequest | undefined {
  const { preview, error, isAnswered } = previewed;
  if (!preview || !isAnswered || draft.pattern === '') return undefined;
  const result = preview.rows.some(({ to }) => to !== undefined) ? 'matched' : 'unmatched';
  const outcome = error?.kind === 'bad_pattern' ? 'invalid' : preview.rows.length === 0 ? 'untried' : result;
  return { draft, use: 'rename', outcome, subjects: preview.subjects };
}

export function RenameView({ state, shown }: { state: AppState; shown: boolean }): JSX.Element {
  const {
    revision = 0,
    additions = 0,
    isEmpty = true,
    last,
  } = useQuery('rename.state', shown ? POLL_MS : undefined) ?? {};
  const [options, setOptions] = useState<Options>({
    pattern: '',
    replace: '',
    mode: 'xypcre',
    stem: false,
    recursive: false,
  });
  const { outcome, busy, act, clear } = useOutcome();
  useEffect(clear, [additions]);
  const [selected, setSelected] = useState(-1);
  const [unticked, setUnticked] = useState<ReadonlySet<number>>(new Set());

  const request = useMemo((): RenameRequest => {
    const { start = 1, step = 1, pad = 0, ...rest } = options;
    return { ...rest, revision, numbering: { start, step, pad }, unticked: [...unticked] };
  }, [options, revision, unticked]);
  // The pattern may match the new names too, so Apply stays off until the user changes something.
  const choice = useMemo(() => ({}), [options, unticked, additions]);
  const [appliedTo, setAppliedTo] = useState<object>();
  const previewed = usePreview(request);
  const { rows = [], unreadable = [], leftOut = [] } = previewed.preview ?? {};
  const error = isEmpty ? undefined : previewed.error;
  const hint = useHint(
    useMemo(
      () => hintsRequest(options, previewed),
      [previewed.preview, previewed.error, previewed.isAnswered],
    ),
  );

  const change = (next: Partial<Options>): void => {
    clear();
    setOptions((before) => ({ ...before, ...next }));
  };
  const untick = (ids: Set<number>): void => {
    clear();
    setUnticked(ids);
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
          hint={hint}
          onFix={change}
        />
        {leftOut.length > 0 && (
          <p class="muted" role="note">
            Left out, as a repository’s own: {oneLine(leftOut.join(', '))}
          </p>
        )}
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
            onUnticked={untick}
          />
        )}
      </section>
      <div class="rename-bars">
        <RenameActions
          previewed={previewed}
          isApplied={appliedTo === choice}
          outcome={outcome}
          busy={busy}
          act={act}
          onApplied={() => setAppliedTo(choice)}
          onNextProblem={showNextProblem}
        />
        <UndoBar onUndone={() => setAppliedTo(undefined)} last={last} busy={busy} act={act} />
      </div>
    </div>
  );
}
