import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Locations } from '../../protocol/contract.js';
import type { Draft } from '../../protocol/draft.js';
import { XypcreError } from '../../protocol/errors.js';
import { call, invoke } from '../bridge.js';
import { paramsOf } from '../connect/snippets.js';
import { patternParams } from '../pattern/loading.js';
import { pauseFor } from './use-draft.js';

/** The result of a replacement, with the start and end of each inserted piece. */
export interface Replaced {
  text: string;
  offsets: number[];
}

/** A search's results, with the draft that they are for. */
export interface Found {
  draft: Draft;
  locations: Locations;
  elapsedMs: number;
  replaced?: Replaced;
  /** The tokens that a script would get, where those are not simply the matches. */
  pieces?: string[];
}

export interface Search {
  /** The last results, which stay up while the next search runs. */
  found?: Found;
  error?: XypcreError;
  /** The draft that was searched. Set only once the search has finished. */
  of?: Draft;
  /** Set once the search has taken a while. */
  state?: 'running' | 'waiting';
}

export function strideOf({ locations }: Found): number {
  return 2 * (locations.names.length + 1);
}

/** The number of matches whose offsets are known. */
export function listedCount(found: Found): number {
  return found.locations.offsets.length / strideOf(found);
}

const STOPPED = new XypcreError('killed', 'The search was stopped.');
/** Whoever is writing a pattern should see that it is slow. */
const UNCURED = { cure: false };
const SHOW_STATE_EVERY_MS = 300;
/**
 * Two Unicode noncharacters, which real text does not contain. Wrapped around the replacement, they show where each one
 * went.
 */
const [OPEN, CLOSE] = ['\ufdd0', '\ufdd1'];

async function replaceAndMark(draft: Draft, signal: AbortSignal): Promise<Replaced> {
  const { subject: string, replace, mode, max } = draft;
  const canMark = ![string, replace].some((text) => text.includes(OPEN) || text.includes(CLOSE));
  const params = {
    ...patternParams(draft),
    ...UNCURED,
    string,
    mode,
    max,
    replace: canMark ? OPEN + replace + CLOSE : replace,
  };
  const marked = (await call('pcrereplace', params, signal)) as string;
  if (!canMark) return { text: marked, offsets: [] };
  const pieces = marked.split(/[\ufdd0\ufdd1]/);
  let end = 0;
  return { text: pieces.join(''), offsets: pieces.slice(0, -1).map(({ length }) => (end += length)) };
}

async function run(draft: Draft, signal: AbortSignal): Promise<Search> {
  const params = { ...patternParams(draft), string: draft.subject, ...UNCURED };
  let found: Found | undefined;
  try {
    const started = performance.now();
    const locations = (await call('locate', params, signal)) as Locations;
    found = { draft, locations, elapsedMs: performance.now() - started };
    if (draft.action === 'replace') found.replaced = await replaceAndMark(draft, signal);
    else if (draft.action === 'split' || draft.index !== undefined)
      found.pieces = (await call(
        `pcre${draft.action}`,
        { ...paramsOf({ draft }), ...UNCURED },
        signal,
      )) as string[];
    return { found, of: draft };
  } catch (error) {
    return { found, error: XypcreError.from(error), of: draft };
  }
}

/**
 * Searches whenever the draft changes, unless `paused`. A newer draft or `stop` kills the running job. The draft
 * `unfinished` is one whose search was cut off before the window closed, and is not searched until it changes.
 */
export function useSearch(
  draft: Draft,
  paused: boolean,
  unfinished: Draft | undefined,
): Search & { stop: () => void } {
  const [search, setSearch] = useState<Search>(draft === unfinished ? { error: STOPPED } : {});
  const stopped = useRef(unfinished);
  const stop = useRef<() => void>();
  useEffect(() => {
    if (draft.pattern === '') return setSearch({});
    if (paused) stopped.current = draft;
    if (draft === stopped.current || isOnlySaved(stopped.current, draft))
      return setSearch(({ error = STOPPED }) => ({ error }));

    const abort = new AbortController();
    const showState = async (): Promise<void> => {
      const state = (await invoke('search.waits')) ? 'waiting' : 'running';
      if (!abort.signal.aborted) setSearch(({ found }) => ({ found, state }));
    };
    let ticker: ReturnType<typeof setInterval> | undefined;
    const starter = setTimeout(() => {
      ticker = setInterval(() => void showState(), SHOW_STATE_EVERY_MS);
      void run(draft, abort.signal).then(finish);
    }, pauseFor(draft));
    const finish = (outcome?: Search): void => {
      if (abort.signal.aborted) return;
      abort.abort();
      clearTimeout(starter);
      clearInterval(ticker);
      if (outcome) setSearch(outcome);
    };
    stop.current = () => {
      if (!abort.signal.aborted) stopped.current = draft;
      finish({ error: STOPPED });
    };
    return () => finish();
  }, [draft, paused]);

  const isUnfinished = isSlow(search);
  useLayoutEffect(() => void invoke('draft.unfinished', isUnfinished), [isUnfinished]);
  return { ...search, stop: () => stop.current?.() };
}

/** Whether a draft differs from an earlier one in nothing but the name that it has been saved under. */
function isOnlySaved(earlier: Draft | undefined, draft: Draft): boolean {
  const keys = Object.keys(draft) as (keyof Draft)[];
  return (
    earlier !== undefined && keys.every((key) => (key === 'savedName') !== (draft[key] === earlier[key]))
  );
}

/** Whether the search is taking long, or was ended for that. */
export function isSlow({ state, error }: Search): boolean {
  return state === 'running' || ['match_limit', 'timeout', 'killed'].includes(error?.kind ?? '');
}
