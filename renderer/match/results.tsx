import type { JSX } from 'preact';
import { formatCount, formatDuration } from '../format.js';
import { Editor } from './editor.js';
import type { Found, Search } from './use-search.js';
import { VirtualTable } from './virtual-table.js';

const MAX_GROUP_COLUMNS = 30;

interface ResultsProps {
  search: Search;
  onReveal: (range: { start: number; end: number }) => void;
}

export function strideOf({ locations }: Found): number {
  return 2 * (locations.names.length + 1);
}

export function summaryOf({ found, running }: Search): string {
  if (running) return 'Searching… Esc stops';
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

export function Results({ search: { found, error, running }, onReveal }: ResultsProps): JSX.Element {
  if (!found || error) {
    const hint = running ? 'Searching…' : 'Type a pattern. Results show here as you type.';
    return <p class="empty">{error ? 'No results.' : hint}</p>;
  }
  const { draft, locations, replaced, pieces } = found;
  if (replaced !== undefined) return <Editor label="Result" shape="document" value={replaced} />;
  if (pieces) {
    const cells = (row: number): string[] => [String(row + 1), pieces[row] ?? ''];
    return (
      <VirtualTable
        key="pieces"
        label="Pieces"
        headings={['#', 'Piece']}
        numberColumns={1}
        rowCount={pieces.length}
        cells={cells}
      />
    );
  }
  if (locations.count === 0)
    return <p class="empty">{draft.subject === '' ? 'Now give it a subject.' : 'No match.'}</p>;

  const stride = strideOf(found);
  const span = (row: number, group: number): { start: number; end: number } => {
    const [start = -1, end = -1] = locations.offsets.slice(
      row * stride + 2 * group,
      row * stride + 2 * group + 2,
    );
    return { start, end };
  };
  const groups = [
    'Match',
    ...locations.names.slice(0, MAX_GROUP_COLUMNS).map((name, index) => name ?? `Group ${index + 1}`),
  ];
  const cells = (row: number): (string | null)[] => [
    String(row + 1),
    String(span(row, 0).start),
    ...groups
      .map((_, group) => span(row, group))
      .map(({ start, end }) => (start < 0 ? null : draft.subject.slice(start, end))),
  ];
  return (
    <VirtualTable
      key="matches"
      label="Matches"
      headings={['#', 'At', ...groups]}
      numberColumns={2}
      rowCount={locations.offsets.length / stride}
      cells={cells}
      onSelect={(row) => onReveal(span(row, 0))}
    />
  );
}
