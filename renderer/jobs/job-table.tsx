import type { ComponentChildren, JSX, Ref } from 'preact';
import { useRef } from 'preact/hooks';
import type { JobInfo } from '../../protocol/contract.js';
import { formatDuration, formatSize, oneLine } from '../format.js';
import { freshRows, holdRows, type Row } from './steady-rows.js';

type Listed = Omit<JobInfo, 'state'>;

interface JobTableProps<Job extends Listed> {
  label: string;
  jobs: Job[];
  /** New jobs go at the top. They are held back while the pointer or the focus is in the list. */
  newestFirst?: boolean;
  stateHeading: string;
  state: (row: Row<Job>) => { text: string; tone: string };
  action: (row: Row<Job>) => ComponentChildren;
  empty: ComponentChildren;
  /** The element around the list. It exists even without rows, so it can hold the focus. */
  frame?: Ref<HTMLDivElement>;
}

export function JobTable<Job extends Listed>({
  label,
  jobs,
  newestFirst,
  stateHeading,
  state,
  action,
  empty,
  frame,
}: JobTableProps<Job>): JSX.Element {
  const table = useRef<HTMLTableElement>(null);
  const rows = useRef<Row<Job>[]>([]);
  const inUse = table.current?.matches(':hover, :has(:focus-visible:enabled)') === true;
  rows.current = inUse ? holdRows(rows.current, jobs, !newestFirst) : freshRows(jobs);

  const frameProps = { ref: frame, role: 'region', 'aria-label': label, tabIndex: 0 } as const;
  if (rows.current.length === 0)
    return (
      <div class="card empty" {...frameProps}>
        {empty}
      </div>
    );
  return (
    <div class="card scrolls" {...frameProps}>
      <table ref={table} aria-label={label} class="jobs">
        <thead>
          <tr>
            <th class="id number">Job</th>
            <th class="function">Function</th>
            <th>Pattern{newestFirst && jobs[0]?.id !== rows.current[0]?.item.id && ' (list paused)'}</th>
            <th class="caller">Caller</th>
            <th class="size number">Size</th>
            <th class="time number">Time</th>
            <th class="state">{stateHeading}</th>
            <th class="action">
              <span class="unseen">Action</span>
            </th>
          </tr>
        </thead>
        <tbody>
          {rows.current.map((row, place) => {
            const { id, method, pattern, caller, size, elapsedMs } = row.item;
            const { text, tone } = state(row);
            // Key history rows by position: in a flood of calls every job is new each time, and the rows can then be
            // reused.
            return (
              <tr key={newestFirst ? place : id}>
                <td class="number muted">{id}</td>
                <td>{method}</td>
                <td class="code" id={`pattern-${id}`} title={pattern}>
                  {oneLine(pattern)}
                </td>
                <td class="muted" title={caller}>
                  {caller}
                </td>
                <td class="number">{formatSize(size)}</td>
                <td class="number">{formatDuration(elapsedMs)}</td>
                <td>
                  <span class={`badge ${tone}`}>{text}</span>
                </td>
                <td class="action">
                  <div class="row end">{action(row)}</div>
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
