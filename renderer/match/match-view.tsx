import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { sampleOf } from '../../core/advice/hints/sample.js';
import type { AppState, HintsRequest, OpenedJob } from '../../protocol/bridge.js';
import type { Draft } from '../../protocol/draft.js';
import { invoke, useOnChange } from '../bridge.js';
import { onFileDrop, Tabs } from '../controls.js';
import type { Range } from '../editor/editor.js';
import type { Highlights } from '../editor/highlights.js';
import { onScreen } from '../messages.js';
import { Advice } from '../pattern/advice.js';
import { PatternFields } from '../pattern/pattern-fields.js';
import { useHint } from '../pattern/use-hint.js';
import { Split } from '../split.js';
import { CopyButtons } from './copy-buttons.js';
import { DiagnosisPane } from './diagnosis-pane.js';
import { Explanation } from './explanation.js';
import { JobLine } from './job-line.js';
import { Reference } from './reference.js';
import { ResultPane, strideOf } from './results.js';
import { SavedPatterns } from './saved-patterns.js';
import { SubjectPane } from './subject-pane.js';
import { useDiagnosis } from './use-diagnosis.js';
import { useDraft } from './use-draft.js';
import { useFile } from './use-file.js';
import { useSearch, type Search } from './use-search.js';

const ACTIONS: Record<Draft['action'], string> = {
  match: 'Match',
  replace: 'Replace',
  split: 'Split',
};
const SIDES = { explanation: 'Explain', reference: 'Reference' };
/** A narrower window starts without a side pane. */
const ROOMY_WIDTH = 900;

interface MatchViewProps {
  state: AppState;
  shown: boolean;
}

export function MatchView(props: MatchViewProps): JSX.Element | null {
  const [draft, changeDraft] = useDraft();
  return draft ? <QuickMatch {...props} draft={draft} changeDraft={changeDraft} /> : null;
}

/** `undefined` until the search for this draft has ended. */
function hintsRequest(draft: Draft, { found, error, of }: Search): HintsRequest | undefined {
  const { subject, action, ...patternDraft } = draft;
  const isInvalid = error?.kind === 'bad_pattern';
  if (of !== draft || !(found ?? isInvalid)) return undefined;
  const result = found?.locations.count ? 'matched' : 'unmatched';
  return {
    draft: patternDraft,
    use: action === 'replace' ? 'replace' : 'search',
    outcome: isInvalid ? 'invalid' : subject === '' ? 'untried' : result,
    subjects: subject === '' ? [] : [sampleOf(subject)],
  };
}

function QuickMatch({
  state,
  shown,
  draft,
  changeDraft,
}: MatchViewProps & { draft: Draft; changeDraft: (change: Partial<Draft>) => void }): JSX.Element {
  const [answer, askWhy] = useDiagnosis(draft);
  const search = useSearch(draft, answer !== undefined);
  const { found, error } = search;
  const [message, setMessage] = useState('');
  const [reveal, setReveal] = useState<Range>();
  const [cursor, setCursor] = useState(0);
  const [pointed, setPointed] = useState<Range>();
  const [savedName, setSavedName] = useState('');
  const [job, setJob] = useState<OpenedJob>();
  const [side, setSide] = useState<keyof typeof SIDES | undefined>(
    innerWidth >= ROOMY_WIDTH ? 'explanation' : undefined,
  );

  const change = (next: Partial<Draft>): void => {
    setMessage('');
    setPointed(undefined);
    changeDraft(next);
  };
  const file = useFile(draft.subject, (subject, notice) => {
    if (subject !== undefined) changeDraft({ subject });
    setMessage(notice);
  });
  useOnChange(async () => {
    const opened = await invoke('job.take');
    if (!opened) return;
    const { id, wantsDiagnosis, lacksSubject } = opened;
    change(opened.draft);
    setSavedName('');
    setJob(wantsDiagnosis ? opened : undefined);
    askWhy(wantsDiagnosis && !lacksSubject ? opened.draft : undefined);
    if (lacksSubject) setMessage(`The subject of job ${id} is not at hand. Paste or open it here.`);
  });

  const { at = null, until = null, hotspot } = answer?.diagnosis ?? {};
  useEffect(() => {
    if (at !== null) setReveal({ start: at, end: at });
  }, [at, answer?.diagnosis]);
  const highlights = useMemo((): Highlights | undefined => {
    if (at !== null) return { offsets: [at, until ?? at], stride: 2, kind: 'blame' };
    return found && { offsets: found.locations.offsets, stride: strideOf(found), kind: 'match' };
  }, [found, at, until]);
  const ownJob = job?.draft.pattern === draft.pattern ? job : undefined;
  // Hide the side pane while a diagnosis is shown, which needs the room.
  const shownSide = answer ? undefined : side;
  const hint = useHint(useMemo(() => hintsRequest(draft, search), [draft, search.of]));

  return (
    <div class="view match-view" hidden={!shown} {...onFileDrop(([first]) => void file.open(first))}>
      <div class="row wraps">
        <Tabs
          label="Function"
          class="toggles"
          value={draft.action}
          options={ACTIONS}
          onChange={(action) => change({ action })}
        />
        <SavedPatterns
          patterns={state.patterns}
          draft={draft}
          chosenName={savedName}
          onChosen={setSavedName}
          shown={shown}
          onLoad={change}
        />
        <div class="toggles">
          {(Object.keys(SIDES) as (keyof typeof SIDES)[]).map((name) => (
            <button
              aria-pressed={shownSide === name}
              disabled={answer !== undefined}
              onClick={() => setSide(side === name ? undefined : name)}
            >
              {SIDES[name]}
            </button>
          ))}
        </div>
      </div>
      <div>
        <PatternFields
          draft={draft}
          use={draft.action === 'replace' ? 'replace' : 'search'}
          version={state.status.engine.pcre2}
          pointed={pointed}
          error={error}
          blamed={hotspot}
          shown={shown}
          onChange={change}
          onCursor={setCursor}
        />
        <Advice
          problem={[message, error && onScreen(error)].filter(Boolean).join(' · ')}
          hint={hint}
          onFix={change}
        />
      </div>
      {ownJob && !answer && <JobLine job={ownJob} />}
      <Split label="Width of the side pane" usual={65}>
        <Split label="Size of the subject" isStacked={shownSide !== undefined} usual={shownSide ? 40 : 45}>
          <SubjectPane
            subject={draft.subject}
            file={file}
            highlights={highlights}
            reveal={reveal}
            shown={shown}
            onChange={(subject) => change({ subject })}
          />
          {answer ? (
            <DiagnosisPane
              answer={answer}
              pattern={draft.pattern}
              job={ownJob}
              onApply={(pattern) => change({ pattern })}
              onClose={() => askWhy(undefined)}
            />
          ) : (
            <ResultPane search={search} draft={draft} onReveal={setReveal} onWhy={() => askWhy(draft)}>
              <CopyButtons
                state={state}
                draft={draft}
                hasResult={found !== undefined && !error}
                onError={(failure) => setMessage(onScreen(failure))}
              />
            </ResultPane>
          )}
        </Split>
        {shownSide === 'explanation' ? (
          <Explanation
            draft={draft}
            version={state.status.engine.pcre2}
            error={search.of === draft ? (error ?? null) : undefined}
            cursor={cursor}
            onPoint={setPointed}
          />
        ) : (
          shownSide && <Reference />
        )}
      </Split>
    </div>
  );
}
