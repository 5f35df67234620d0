import type { JSX, RefObject } from 'preact';
import type { JobRow } from '../../protocol/bridge.js';
import { invoke } from '../bridge.js';
import { formatDuration, oneLine } from '../format.js';
import { useSteadyRows, type SteadyRow } from './steady-rows.js';

const TIME_OF_DAY = new Intl.DateTimeFormat(undefined, {
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
  hourCycle: 'h23',
});
const DAY = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric' });

const STATE_NAMES: Partial<Record<JobRow['state'], string>> = {
  match_limit: 'gave up',
  timeout: 'timed out',
  bad_replacement: 'bad replacement',
};

interface JobTableProps {
  rows: JobRow[];
  /** A job that has run this long is called stuck. */
  stuckMs: number;
  /** The key of the row whose "Why?" is open. */
  asked: number | undefined;
  frame: RefObject<HTMLDivElement>;
  onWhy: (row: JobRow) => void;
  onKill: (row: JobRow) => void;
}

export function isActive({ state }: JobRow): boolean {
  return state === 'running' || state === 'queued';
}

function whenOf({ time }: JobRow): string {
  const isToday = new Date(time).toDateString() === new Date().toDateString();
  return (isToday ? TIME_OF_DAY : DAY).format(time);
}

function badgeOf(row: SteadyRow, stuckMs: number): { text: string; tone: string } {
  const { state, elapsedMs, isGone } = row;
  if (isActive(row) && isGone) return { text: 'ended', tone: '' };
  if (state === 'running')
    return elapsedMs >= stuckMs ? { text: 'stuck', tone: 'bad' } : { text: state, tone: 'busy' };
  if (state === 'queued') return { text: state, tone: '' };
  if (state === 'done' || state === 'cured') return { text: state, tone: 'good' };
  return { text: STATE_NAMES[state] ?? state.replace('_', ' '), tone: 'bad' };
}

export function JobTable({ rows, stuckMs, asked, frame, onWhy, onKill }: JobTableProps): JSX.Element {
  const { shown, hold, release } = useSteadyRows(rows);

  const actionsOf = (row: SteadyRow): JSX.Element => {
    const common = { disabled: row.isGone, 'aria-describedby': `who-${row.key} pattern-${row.key}` };
    return (
      <div class="row">
        {row.offers === 'why' && (
          <button {...common} title="Find out why it is slow" onClick={() => onWhy(row)}>
            Why?
          </button>
        )}
        {row.offers === 'open' && (
          <button {...common} title="Open in quick match" onClick={() => void invoke('job.open', row.key)}>
            Open
          </button>
        )}
        {isActive(row) && (
          <button {...common} class="danger kill" onClick={() => onKill(row)}>
            Kill
          </button>
        )}
      </div>
    );
  };

  return (
    <div
      ref={frame}
      class="card scrolls job-list"
      role="region"
      aria-label="Job list"
      tabIndex={0}
      onPointerMove={hold}
      onPointerLeave={release}
      onKeyDown={hold}
    >
      <table aria-label="Jobs" class="jobs">
        <thead>
          <tr>
            <th class="when">When</th>
            <th class="who">Who</th>
            <th>Pattern</th>
            <th class="function">Function</th>
            <th class="time number">Took</th>
            <th class="state">State</th>
            <th class="action">
              <span class="unseen">Actions</span>
            </th>
          </tr>
        </thead>
        <tbody>
          {shown.map((row) => {
            const { key, who, caller, pattern, method, elapsedMs, count, problem } = row;
            const { text, tone } = badgeOf(row, stuckMs);
            return (
              <tr key={key} aria-current={key === asked}>
                <td class="muted" title={new Date(row.time).toLocaleString()}>
                  {whenOf(row)}
                </td>
                <td
                  id={`who-${key}`}
                  class={who.length > 24 ? 'cut-start' : ''}
                  title={`${who}\nJob ${row.id} from ${caller}`}
                >
                  <bdi dir="ltr">{oneLine(who)}</bdi>
                </td>
                <td id={`pattern-${key}`} class="code" title={pattern}>
                  {oneLine(pattern)}
                </td>
                <td class="function muted">{method}</td>
                <td class="number">{formatDuration(elapsedMs)}</td>
                <td title={problem}>
                  <span class={`badge ${tone}`}>{text}</span>{' '}
                  {count > 1 && <span class="muted">×{count.toLocaleString('en')}</span>}
                </td>
                <td class="action">{actionsOf(row)}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
