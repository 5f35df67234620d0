import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { AppState } from '../../protocol/bridge.js';
import type { Draft } from '../../protocol/draft.js';
import { call, invoke, useQuery } from '../bridge.js';
import { snippet } from '../connect/snippets.js';
import { ConfirmingButton } from '../controls.js';
import { formatCount } from '../format.js';
import { JobTable } from './job-table.js';

/** The page polls, so its cost does not depend on the number of calls. */
const POLL_MS = 400;

const SAMPLE: Draft = {
  action: 'match',
  pattern: 'b+(?=,d)',
  subject: 'a,b,c,a,bb,d',
  replace: '',
  mode: 'xypcre',
};

function WhyButton({ id, gone }: { id: number; gone: boolean }): JSX.Element {
  return (
    <button
      title="Find out why it is slow"
      disabled={gone}
      aria-describedby={`pattern-${id}`}
      onClick={() => void invoke('job.open', { id, why: true })}
    >
      Why?
    </button>
  );
}

export function JobsView({ state }: { state: AppState }): JSX.Element | null {
  const snapshot = useQuery('jobs', POLL_MS);
  const runningList = useRef<HTMLDivElement>(null);
  /**
   * The Kill button disappears with its job. Move the focus to the list, not to the next Kill, which a second Enter
   * would press.
   */
  const kill = (id?: number) => (): void => {
    runningList.current?.focus({ preventScroll: true });
    void (id === undefined ? call('jobs.killAll', {}) : call('jobs.kill', { id }));
  };
  if (!snapshot) return null;
  const { jobs, total, history } = snapshot;
  const stuckMs = state.settings.promptSeconds * 1000;

  return (
    <div class="jobs-view">
      <div class="row">
        <h2>Running</h2>
        <span class="muted grows">
          {total > 0 && formatCount(total, 'job')}
          {total > jobs.length && `, the first ${jobs.length} shown`}
        </span>
        <button class="danger" disabled={total === 0} onClick={kill()}>
          Kill all
        </button>
      </div>
      <JobTable
        label="Running jobs"
        jobs={jobs}
        stateHeading="State"
        state={({ item, gone }) => {
          if (gone) return { text: 'ended', tone: '' };
          if (item.state === 'queued') return { text: 'queued', tone: '' };
          return item.elapsedMs >= stuckMs
            ? { text: 'stuck', tone: 'bad' }
            : { text: 'running', tone: 'busy' };
        }}
        frame={runningList}
        action={({ item: { id, pattern }, gone }) => (
          <>
            {pattern !== '' && <WhyButton id={id} gone={gone} />}
            <button class="danger" disabled={gone} aria-describedby={`pattern-${id}`} onClick={kill(id)}>
              Kill
            </button>
          </>
        )}
        empty={
          <>
            <strong>Nothing is running</strong>
            <p>A pattern that takes its time shows here, with a button to kill it.</p>
          </>
        }
      />
      <div class="row">
        <h2>History</h2>
      </div>
      <JobTable
        label="History"
        jobs={history}
        newestFirst
        stateHeading="Outcome"
        state={({ item: { outcome } }) => ({
          text: outcome === 'bad_replacement' ? 'bad replace' : outcome.replace('_', ' '),
          tone: outcome === 'done' ? 'good' : 'bad',
        })}
        action={({ item: { id, reopens, mayHaveHung }, gone }) =>
          mayHaveHung ? (
            <WhyButton id={id} gone={gone} />
          ) : (
            reopens && (
              <button
                title="Open in quick match"
                disabled={gone}
                aria-describedby={`pattern-${id}`}
                onClick={() => void invoke('job.open', { id, why: false })}
              >
                Open
              </button>
            )
          )
        }
        empty={<FirstCall state={state} />}
      />
    </div>
  );
}

function FirstCall({ state }: { state: AppState }): JSX.Element {
  const text = snippet(state.platform === 'win32' ? 'powershell' : 'curl', { draft: SAMPLE }, state.folders);
  return (
    <>
      <div class="row">
        <p class="grows">
          <strong>No calls yet.</strong> Try this one in a terminal. xypcre goes on serving when this window
          is closed.
        </p>
        <ConfirmingButton label="Copy" action={() => invoke('clipboard.write', text)} />
      </div>
      <pre>{text}</pre>
    </>
  );
}
