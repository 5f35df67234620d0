import type { ComponentChildren, JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Draft } from '../../protocol/draft.js';
import { Editor, type Range } from '../editor/editor.js';
import { formatCount, formatDuration } from '../format.js';
import { MatchTable, PieceTable } from './result-tables.js';
import type { Found, Replaced, Search } from './use-search.js';

interface ResultPaneProps {
  search: Search;
  draft: Draft;
  /** The buttons for the pane's header. */
  children: ComponentChildren;
  onReveal: (range: Range) => void;
  onWhy: () => void;
}

export function strideOf({ locations }: Found): number {
  return 2 * (locations.names.length + 1);
}

function summaryOf({ found, state }: Search): string {
  if (state) return state === 'waiting' ? 'Waiting for a free worker… Esc stops' : 'Searching… Esc stops';
  if (!found) return '';
  const { locations, pieces, elapsedMs } = found;
  const listed = locations.offsets.length / strideOf(found);
  return [
    formatCount(locations.count, 'match', 'matches') +
      (listed < locations.count ? ` (${listed.toLocaleString('en')} shown)` : ''),
    ...(pieces ? [formatCount(pieces.length, 'piece')] : []),
    formatDuration(elapsedMs),
  ].join(' · ');
}

export function ResultPane({ search, draft, children, onReveal, onWhy }: ResultPaneProps): JSX.Element {
  const isSlow =
    search.state === 'running' || ['match_limit', 'timeout', 'killed'].includes(search.error?.kind ?? '');
  return (
    <section class="card pane" aria-label="Result pane">
      <header class="row wraps">
        <h2>Result</h2>
        <span class="muted grows" role="status">
          {summaryOf(search)}
        </span>
        {isSlow && (
          <button class="primary" onClick={onWhy}>
            Why?
          </button>
        )}
        {children}
      </header>
      <Results search={search} draft={draft} onReveal={onReveal} />
    </section>
  );
}

function Results({
  search: { found, error, state },
  draft,
  onReveal,
}: Omit<ResultPaneProps, 'onWhy' | 'children'>): JSX.Element {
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
