import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Draft } from '../../protocol/draft.js';
import { Editor, type Range } from '../editor/editor.js';
import { formatCount, formatDuration } from '../format.js';
import { MatchTable, PieceTable } from './result-tables.js';
import { isSlow, listedCount, type Replaced, type Search } from './use-search.js';

interface ResultPaneProps {
  search: Search & { stop: () => void };
  draft: Draft;
  onReveal: (range: Range) => void;
  onWhy: () => void;
  onSearchAgain: () => void;
}

function summaryOf({ found, state }: Search): string {
  if (state) return state === 'waiting' ? 'Waiting for a free worker…' : 'Searching…';
  if (!found) return '';
  const { draft, locations, pieces, elapsedMs } = found;
  const listed = listedCount(found);
  return [
    formatCount(locations.count, 'match', 'matches') +
      (listed < locations.count ? ` (${listed.toLocaleString('en')} shown)` : ''),
    pieces && draft.action === 'split' && formatCount(pieces.length, 'piece'),
    draft.index !== undefined && `only ${draft.action === 'capture' ? 'group' : 'match'} ${draft.index}`,
    formatDuration(elapsedMs),
  ]
    .filter(Boolean)
    .join(' · ');
}

export function ResultPane({ search, draft, onReveal, onWhy, onSearchAgain }: ResultPaneProps): JSX.Element {
  const isStopped = search.error?.kind === 'killed';
  return (
    <section class="card pane" aria-label="Result pane">
      <header class="row">
        <h2>Result</h2>
        <span class="muted grows" role="status">
          {summaryOf(search)}
        </span>
        {isSlow(search) && (
          <button class="primary" onClick={onWhy}>
            Why?
          </button>
        )}
        {(search.state ?? isStopped) && (
          <button class={isStopped ? '' : 'danger'} onClick={isStopped ? onSearchAgain : search.stop}>
            {isStopped ? 'Search again' : 'Stop'}
          </button>
        )}
      </header>
      <Results search={search} draft={draft} onReveal={onReveal} />
    </section>
  );
}

function Results({
  search: { found, error, state },
  draft,
  onReveal,
}: Pick<ResultPaneProps, 'search' | 'draft' | 'onReveal'>): JSX.Element {
  if (error?.kind === 'match_limit')
    return <p class="empty">This pattern is too slow on this subject. “Why?” shows what is to blame.</p>;
  if (error) return <p class="empty">No results.</p>;
  if (!found)
    return <p class="empty">{state ? 'Searching…' : 'Type a pattern. Results show here as you type.'}</p>;

  const { locations, replaced, pieces } = found;
  if (replaced) return <ReplacedText {...replaced} />;
  if (pieces) return <PieceTable pieces={pieces} />;
  // The last search's rows can stay while the next runs, but a "no match" from an older pattern would mislead.
  if (found.draft !== draft && locations.count === 0) return <p class="empty">{state && 'Searching…'}</p>;
  if (locations.count === 0)
    return <p class="empty">{draft.subject === '' ? 'Now give it a subject.' : 'No match.'}</p>;
  return <MatchTable subject={found.draft.subject} locations={locations} onReveal={onReveal} />;
}

function ReplacedText({ text, offsets }: Replaced): JSX.Element {
  const highlights = useMemo(() => ({ offsets, stride: 2, kind: 'new' as const }), [offsets]);
  return <Editor label="Result" shape="document" value={text} highlights={highlights} />;
}
