import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { AppState, HintsRequest, RenameRequest, RenameState } from '../../protocol/bridge.js';
import type { PatternDraft, RenameOptions } from '../../protocol/draft.js';
import { invoke, useQuery } from '../bridge.js';
import { onFileDrop } from '../controls.js';
import { formatCount, oneLine } from '../format.js';
import { onScreen } from '../messages.js';
import { Advice } from '../pattern/advice.js';
import { fieldsOf } from '../pattern/loading.js';
import { PatternFields } from '../pattern/pattern-fields.js';
import { useHint } from '../pattern/use-hint.js';
import { useShortcuts } from '../use-shortcuts.js';
import { FieldOptions, optionsInUse, withValidNumbers } from './field-options.js';
import { FinishedBar } from './finished-bar.js';
import { ListBar } from './list-bar.js';
import { wordsFor } from './outcome-words.js';
import { PlanBar } from './plan-bar.js';
import { RenameTable } from './rename-table.js';
import { StarterBar } from './starter-bar.js';
import { UndoBar } from './undo-bar.js';
import { useAction } from './use-action.js';
import { usePreview, type Previewed } from './use-preview.js';

/** The view polls for changes in the folders, and for renames by the command. */
const POLL_MS = 1000;
const BLANK: RenameRequest = { draft: fieldsOf({ pattern: '' }), options: {}, unticked: [] };

interface RenameViewProps {
  state: AppState;
  shown: boolean;
}

export function RenameView(props: RenameViewProps): JSX.Element | null {
  const list = useQuery('rename.state', props.shown ? POLL_MS : undefined);
  const [kept, setKept] = useState<RenameRequest>();
  useEffect(() => void invoke('rename.kept').then((request) => setKept({ ...BLANK, ...request })), []);
  return list && kept ? <Rename {...props} list={list} kept={kept} /> : null;
}

function hintsRequest(
  draft: PatternDraft,
  { preview, error, isAnswered }: Previewed,
): HintsRequest | undefined {
  if (!preview || !isAnswered || draft.pattern === '') return undefined;
  const result = preview.changing > 0 ? 'matched' : 'unmatched';
  const outcome = error?.kind === 'bad_pattern' ? 'invalid' : preview.total === 0 ? 'untried' : result;
  return { draft, use: 'rename', outcome, subjects: preview.subjects };
}

function Rename({
  state,
  shown,
  list,
  kept,
}: RenameViewProps & { list: RenameState; kept: RenameRequest }): JSX.Element {
  const { revision, isEmpty, last } = list;
  const [draft, setDraft] = useState(kept.draft);
  const [options, setOptions] = useState(kept.options);
  const [unticked, setUnticked] = useState<ReadonlySet<number>>(new Set(kept.unticked));
  const [onlyChanges, setOnlyChanges] = useState(kept.onlyChanges ?? false);
  const [selected, setSelected] = useState(-1);
  const request = useMemo(
    (): RenameRequest => ({
      draft,
      options: optionsInUse(draft, options),
      unticked: [...unticked],
      onlyChanges,
    }),
    [draft, options, unticked, onlyChanges],
  );
  // Save the input at once, not with the delayed preview, because the window may close before that.
  useLayoutEffect(
    () => void invoke('rename.keep', { draft, options: withValidNumbers(request.options).options }),
    [draft, options],
  );
  useLayoutEffect(
    () => void invoke('rename.keep', { unticked: request.unticked, onlyChanges }),
    [unticked, onlyChanges],
  );

  const outcome = wordsFor(list.outcome);
  const { busy, act } = useAction();
  const previewed = usePreview(request, revision, busy);
  const { preview, error } = previewed;
  const isSettled = !busy && preview?.stage !== 'working';
  const hint = useHint(useMemo(() => hintsRequest(draft, previewed), [preview, previewed.isAnswered]));

  const changeDraft = (change: Partial<PatternDraft>): void =>
    setDraft((before) => ({ ...before, ...change }));
  const changeOptions = (change: RenameOptions): void => setOptions((before) => ({ ...before, ...change }));
  const apply = (): Promise<void> => act(() => invoke('rename.apply', preview?.plan ?? 0));
  useShortcuts({ r: () => void invoke('rename.goOn') }, shown);

  return (
    <div
      class="view rename-view"
      hidden={!shown}
      {...onFileDrop((files) => void window.xypcre.dropForRename(files))}
    >
      <StarterBar
        patterns={state.patterns}
        draft={draft}
        shown={shown}
        onLoad={(loaded, its = options) => {
          setDraft(loaded);
          setOptions(its);
        }}
      />
      <div>
        <PatternFields
          draft={draft}
          use="rename"
          version={state.status.engine.pcre2}
          error={error}
          shown={shown}
          onChange={changeDraft}
        />
        <FieldOptions draft={draft} options={options} onChange={changeOptions} />
        <Advice
          problem={[outcome.problem, error && onScreen(error), ...(preview?.unreadable ?? [])]
            .filter(Boolean)
            .join(' · ')}
          hint={hint}
          onFix={changeDraft}
        />
      </div>
      {preview && preview.leftOut.length > 0 && (
        <p class="muted" role="note">
          Left out, as a repository’s own: {oneLine(preview.leftOut.join(', '))}
        </p>
      )}
      {list.setAside > 0 && (
        <p class="muted" role="note">
          This is a new list.{' '}
          <button class="link" onClick={() => void invoke('rename.restore')}>
            Add the {formatCount(list.setAside, 'earlier path')}
          </button>
        </p>
      )}
      <section class="card pane fills" aria-label="Files">
        <ListBar isEmpty={isEmpty} options={options} onChange={changeOptions} />
        {isEmpty || !preview ? (
          <div class="empty">
            <strong>Drop files or folders here</strong>
            <p>
              Their new names show as you type. Nothing is renamed until you apply, and that can be undone.
            </p>
          </div>
        ) : (
          <RenameTable
            preview={preview}
            unticked={unticked}
            selected={selected}
            onSelect={setSelected}
            onUnticked={setUnticked}
          />
        )}
      </section>
      <footer>
        {isSettled && preview?.stage === 'applied' ? (
          <FinishedBar count={preview.changing} aside={outcome.aside} />
        ) : (
          <PlanBar
            previewed={previewed}
            isAllLeftOut={
              !isEmpty &&
              previewed.isAnswered &&
              preview?.total === 0 &&
              preview.unreadable.length === 0 &&
              !options.recursive
            }
            done={outcome.done}
            busy={!isSettled}
            onApply={() => void apply()}
            onlyChanges={onlyChanges}
            onOnlyChanges={setOnlyChanges}
            onNext={(note) => void invoke('rename.next', { note, after: selected }).then(setSelected)}
          />
        )}
        {last && (
          <UndoBar
            last={last}
            hasFailed={list.outcome?.kind === 'undone' && list.outcome.problems.length > 0}
            busy={!isSettled}
            act={act}
          />
        )}
      </footer>
    </div>
  );
}
