import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { OpenedJob } from '../../protocol/bridge.js';
import { call, invoke, useQuery } from '../bridge.js';
import { formatDuration } from '../format.js';

const POLL_MS = 500;

/** Which job Why? was asked about, and a Kill button for as long as it runs. */
export function JobLine({ job: { id, method, caller } }: { job: OpenedJob }): JSX.Element {
  const { jobs = [], history = [] } = useQuery('jobs', POLL_MS) ?? {};
  const running = jobs.find((job) => job.id === id);
  const outcome = history.find((job) => job.id === id)?.outcome.replace('_', ' ');
  useEffect(() => {
    void invoke('job.shown', id);
    return () => void invoke('job.shown', 0);
  }, [id]);
  const line = useRef<HTMLDivElement>(null);
  const kill = (): void => {
    // The button disappears with the job, so move the focus first.
    line.current?.focus();
    void call('jobs.kill', { id });
  };
  return (
    <div ref={line} class="row job-line" tabIndex={-1}>
      <p class="grows">
        <strong>Job {id}</strong> · {method} from {caller} ·{' '}
        {running ? `running for ${formatDuration(running.elapsedMs)}` : outcome && `ended: ${outcome}`}
      </p>
      {running && (
        <button class="danger" onClick={kill}>
          Kill
        </button>
      )}
    </div>
  );
}
