import { useEffect, useState } from 'preact/hooks';
import type { Draft } from '../../protocol/bridge.js';
import type { Locations } from '../../protocol/contract.js';
import { XypcreError } from '../../protocol/errors.js';
import { call } from '../bridge.js';

/** What a search found, together with what it was asked. */
export interface Found {
  draft: Draft;
  locations: Locations;
  elapsedMs: number;
  replaced?: string;
  pieces?: string[];
}

export interface Search {
  /** The last results, which stay up while the next search runs. */
  found?: Found;
  error?: XypcreError;
  running?: boolean;
}

const SHOW_RUNNING_AFTER_MS = 300;

/** A large subject takes a while to send, so it waits for a pause in the typing. */
function pauseFor({ subject }: Draft): number {
  return subject.length > 200_000 ? 200 : 30;
}

async function run(draft: Draft, signal: AbortSignal): Promise<Search> {
  const { subject: string, pattern, action, replace, mode } = draft;
  let found: Found | undefined;
  try {
    const started = performance.now();
    const locations = (await call('locate', { string, pattern }, signal)) as Locations;
    found = { draft, locations, elapsedMs: performance.now() - started };
    if (action === 'replace')
      found.replaced = (await call('pcrereplace', { string, pattern, replace, mode }, signal)) as string;
    if (action === 'split')
      found.pieces = (await call('pcresplit', { string, pattern, format: 'list' }, signal)) as string[];
    return { found };
  } catch (error) {
    return { found, error: XypcreError.from(error) };
  }
}

/** Searches as the draft changes. A newer draft, or Esc, kills the older job. */
export function useSearch(draft: Draft): Search {
  const [search, setSearch] = useState<Search>({});
  useEffect(() => {
    if (draft.pattern === '') return setSearch({});
    const abort = new AbortController();
    const finish = (outcome?: Search): void => {
      if (abort.signal.aborted) return;
      abort.abort();
      timers.forEach(clearTimeout);
      if (outcome) setSearch(outcome);
    };
    const timers = [
      setTimeout(() => void run(draft, abort.signal).then(finish), pauseFor(draft)),
      setTimeout(
        () => setSearch(({ found }) => ({ found, running: true })),
        pauseFor(draft) + SHOW_RUNNING_AFTER_MS,
      ),
    ];
    const onKeyDown = ({ key }: KeyboardEvent): void => {
      if (key === 'Escape')
        finish({
          error: new XypcreError('killed', 'Stopped. Change the pattern or the subject to search again.'),
        });
    };
    addEventListener('keydown', onKeyDown, { signal: abort.signal });
    return () => finish();
  }, [draft]);
  return search;
}
