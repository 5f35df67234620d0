import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { AppState, AskedJob, JobRow, JobsSnapshot } from '../../protocol/bridge.js';
import { call, invoke, useOnChange } from '../bridge.js';
import { FirstCall } from '../connect/first-call.js';
import { Checkbox } from '../controls.js';
import { formatCount, formatDuration, oneLine } from '../format.js';
import { CureButton } from '../why/cure-button.js';
import { useWhy } from '../why/use-why.js';
import { WhyPane } from '../why/why-pane.js';
import { isActive, JobTable } from './job-table.js';

/** The page polls, so its cost does not depend on the number of calls. */
const POLL_MS = 1000;
/** While a job is listed as running, its time and its end are shown sooner. */
const ACTIVE_POLL_MS = 400;

export function JobsView({
  state,
  onConnect,
}: {
  state: AppState;
  onConnect: () => void;
}): JSX.Element | null {
  const [snapshot, setSnapshot] = useState<JobsSnapshot>();
  useOnChange(async () => setSnapshot(await invoke('jobs')), snapshot?.active ? ACTIVE_POLL_MS : POLL_MS);
  const [asked, setAsked] = useState<AskedJob>();
  const list = useRef<HTMLDivElement>(null);
  useOnChange(async () => {
    const key = await invoke('job.takeAsked');
    if (key !== undefined) setAsked({ key });
  });
  const answer = useWhy(asked);
  if (!snapshot) return null;

  const { rows, active } = snapshot;
  // A running job's key is its id. Once it has ended, it may be the latest job of an older row.
  const askedRow = rows.find(({ key, id }) => key === asked?.key || id === asked?.key);
  const { cause = 'none', suggestion = null } = answer?.why?.diagnosis ?? {};
  // A job can often be finished although there is no pattern to suggest.
  const mayCure = askedRow?.isCurable === true && cause !== 'none';
  /** The button that was pressed disappears. The focus moves to the list, and not to the next Kill, which a second Enter would press. */
  const act = (action: () => unknown): void => {
    list.current?.focus({ preventScroll: true });
    void action();
  };
  const kill = ({ id }: JobRow): void => act(() => call('jobs.kill', { id }));

  if (rows.length === 0 && !answer)
    return (
      <div class="view connect-view">
        <h2>No calls yet</h2>
        <p class="muted">
          Your scripts' calls show here, with a button to kill one that hangs. To make the first, run this:
        </p>
        <FirstCall state={state} />
        <p>
          <button class="link" onClick={onConnect}>
            Where the modules, the include and the log are
          </button>
        </p>
      </div>
    );

  return (
    <div class="jobs-view">
      <div class="row">
        <span class="muted grows">
          {active > 0 ? `${formatCount(active, 'job')} running or queued` : 'Nothing is running'}
        </span>
        {active > 1 && (
          <button class="danger" onClick={() => act(() => call('jobs.killAll', {}))}>
            Kill all
          </button>
        )}
        {/* It is always there, or Kill all would move under a second click. */}
        <button disabled={rows.length === active || !!answer} onClick={() => act(() => invoke('jobs.clear'))}>
          Clear ended
        </button>
      </div>
      <JobTable
        rows={rows}
        stuckMs={state.settings.promptSeconds * 1000}
        asked={askedRow?.key}
        frame={list}
        onWhy={({ key }) => setAsked({ key })}
        onKill={kill}
      />
      {answer && asked !== undefined && (
        <WhyPane
          key={asked.key}
          answer={answer}
          title={
            askedRow
              ? `Why ${isActive(askedRow) ? 'is' : 'was'} ${oneLine(askedRow.who, 60)} slow?`
              : 'Why is it slow?'
          }
          onClose={() => act(() => setAsked(undefined))}
          header={
            askedRow &&
            isActive(askedRow) && (
              <>
                <span class="muted">running for {formatDuration(askedRow.elapsedMs)}</span>
                <button class="danger" onClick={() => kill(askedRow)}>
                  Kill
                </button>
              </>
            )
          }
        >
          {mayCure && askedRow.state === 'running' && (
            <CureButton
              label={suggestion === null ? 'Try to finish the job' : 'Finish the job with it'}
              curing={askedRow.curing}
              onClick={() => act(() => invoke('job.cure', askedRow.id))}
            />
          )}
          {mayCure && askedRow.state !== 'cured' && (
            <Checkbox
              label="Cure slow jobs from now on"
              checked={state.settings.cure}
              onChange={(cure) =>
                void call('settings.set', { cure }).then(() =>
                  cure ? invoke('job.cure', askedRow.id) : undefined,
                )
              }
            />
          )}
          {(answer.lacksSubject ?? answer.why?.diagnosis.suggestion === null) && (
            <button onClick={() => void invoke('job.open', asked.key)}>Open in quick match</button>
          )}
        </WhyPane>
      )}
    </div>
  );
}
