import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { sampleOf } from '../../core/advice/hints/sample.js';
import type { AppState, HintsRequest } from '../../protocol/bridge.js';
import type { Draft } from '../../protocol/draft.js';
import { invoke, useOnChange } from '../bridge.js';
import { ConfirmingButton, onFileDrop, Tabs } from '../controls.js';
import type { Range } from '../editor/editor.js';
import type { Highlights } from '../editor/highlights.js';
import { onScreen } from '../messages.js';
import { Advice } from '../pattern/advice.js';
import { PatternFields } from '../pattern/pattern-fields.js';
import { useHint } from '../pattern/use-hint.js';
import { Split } from '../split.js';
import { useWhy } from '../why/use-why.js';
import { WhyPane } from '../why/why-pane.js';
import { CopyMenu } from './copy-menu.js';
import { Explanation } from './explanation.js';
import { ResultPane } from './results.js';
import { originOf, SavedPatterns } from './saved-patterns.js';
import { ScriptPopover } from './script-popover.js';
import { OpenButton, SubjectPane } from './subject-pane.js';
import { useDraft } from './use-draft.js';
import { useFile } from './use-file.js';
import { strideOf, useSearch, type Search } from './use-search.js';
import { useWitness } from './use-witness.js';

const ACTIONS = { match: 'Match', replace: 'Replace', split: 'Split' };
/** A narrower window starts without the explanation. */
const ROOMY_WIDTH = 900;

interface MatchViewProps {
  state: AppState;
  shown: boolean;
}

export function MatchView(props: MatchViewProps): JSX.Element | null {
  const { draft, ...rest } = useDraft();
  return draft ? <QuickMatch {...props} {...rest} draft={draft} /> : null;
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
  unfinished,
  change: changeDraft,
}: MatchViewProps & ReturnType<typeof useDraft> & { draft: Draft }): JSX.Element {
  /** Why? is open for the draft `of`. It is `about` that, or about its pattern on the subject that a check has found. */
  const [asked, setAsked] = useState<{ of: Draft; about: Draft }>();
  const about = asked?.of === draft ? asked.about : undefined;
  const answer = useWhy(about);
  const search = useSearch(draft, about === draft, unfinished);
  const { found, error } = search;
  const isQuick = search.of === draft && !error;
  const witness = useWitness(draft, isQuick);
  const [message, setMessage] = useState('');
  const [reveal, setReveal] = useState<Range>();
  const [cursor, setCursor] = useState(0);
  const [pointed, setPointed] = useState<Range>();
  const [explains, setExplains] = useState(innerWidth >= ROOMY_WIDTH);

  const change = (next: Partial<Draft>): void => {
    setMessage('');
    setPointed(undefined);
    changeDraft(next);
  };
  const file = useFile(draft.subject, (subject, notice) => {
    if (subject !== undefined) changeDraft({ subject });
    setMessage(notice);
  });
  useEffect(() => {
    const stopAtEscape = ({ key, defaultPrevented }: KeyboardEvent): unknown =>
      key === 'Escape' && !defaultPrevented && search.stop();
    if (shown) addEventListener('keydown', stopAtEscape);
    return () => removeEventListener('keydown', stopAtEscape);
  }, [shown]);
  useOnChange(async () => {
    const sent = await invoke('draft.take');
    if (sent) change(sent);
  });

  const { hotspot, suggestion } = answer?.why?.diagnosis ?? {};
  const { at = null, until = null } = (about === draft && answer?.why?.diagnosis) || {};
  useEffect(() => {
    if (at !== null) setReveal({ start: at, end: at });
  }, [at, answer?.why]);
  const highlights = useMemo((): Highlights | undefined => {
    if (at !== null) return { offsets: [at, until ?? at], stride: 2, kind: 'blame' };
    return found && { offsets: found.locations.offsets, stride: strideOf(found), kind: 'match' };
  }, [found, at, until]);
  const hint = useHint(useMemo(() => hintsRequest(draft, search), [draft, search.of]));
  const origin = originOf(draft, state.patterns);
  // A diagnosis needs the room.
  const isExplained = explains && !answer;

  return (
    <div class="view match-view" hidden={!shown} {...onFileDrop(([first]) => void file.open(first))}>
      <div class="row wraps">
        <Tabs<Draft['action']>
          label="Function"
          class="toggles"
          value={draft.action}
          options={draft.action === 'capture' ? { ...ACTIONS, capture: 'Capture' } : ACTIONS}
          onChange={(action) => change({ action, index: action === 'capture' ? draft.index : undefined })}
        />
        <SavedPatterns patterns={state.patterns} draft={draft} shown={shown} onChange={change} />
        <OpenButton file={file} shown={shown} />
        <CopyMenu found={error ? undefined : found} onError={(failure) => setMessage(onScreen(failure))} />
        <ScriptPopover
          state={state}
          call={{
            draft,
            saved: origin?.isEdited === false ? origin.name : undefined,
            file: file.current?.path && file.current.encoding ? file.current : undefined,
          }}
        />
        <button
          aria-pressed={isExplained}
          disabled={answer !== undefined}
          onClick={() => setExplains(!explains)}
        >
          Explain
        </button>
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
        >
          {witness !== undefined && !error && !answer && (
            <p class="hint" role="note">
              This pattern is too slow on some short texts.{' '}
              <button onClick={() => setAsked({ of: draft, about: { ...draft, subject: witness } })}>
                Show one
              </button>
            </p>
          )}
        </Advice>
      </div>
      <Split label="Width of the side pane" usual={66}>
        <Split label="Size of the subject" isStacked usual={answer ? 30 : 45}>
          <SubjectPane
            subject={draft.subject}
            file={file}
            highlights={highlights}
            reveal={reveal}
            shown={shown}
            onChange={(subject) => change({ subject })}
          />
          {answer ? (
            <WhyPane answer={answer} title="Why is it slow?" onClose={() => setAsked(undefined)}>
              {suggestion && <button onClick={() => change({ pattern: suggestion })}>Use it</button>}
              {about && about !== draft && (
                <ConfirmingButton
                  label="Copy the text"
                  action={() => invoke('clipboard.write', about.subject)}
                />
              )}
            </WhyPane>
          ) : (
            <ResultPane
              search={search}
              draft={draft}
              onReveal={setReveal}
              onWhy={() => setAsked({ of: draft, about: draft })}
              onSearchAgain={() => change({})}
            />
          )}
        </Split>
        {isExplained && (
          <Explanation
            draft={draft}
            version={state.status.engine.pcre2}
            error={search.of === draft ? (error ?? null) : undefined}
            cursor={cursor}
            onPoint={setPointed}
          />
        )}
      </Split>
    </div>
  );
}
