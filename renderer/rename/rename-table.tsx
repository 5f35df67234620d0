import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { differences } from '../../core/text/differences.js';
import type { RenamePreview, RenameRow } from '../../protocol/bridge.js';
import { invoke } from '../bridge.js';
import { oneLine } from '../format.js';
import { VirtualTable, type Column } from '../virtual-table.js';
import { MarkedName } from './marked-name.js';

const LINE_HEIGHT = 19;
/** The width of a character in the code font, and what the window takes beside the two columns of names. */
const [CHARACTER_WIDTH, MARGINS] = [7.9, 160];

interface RenameTableProps {
  preview: RenamePreview;
  /** The ids of the unticked rows. */
  unticked: ReadonlySet<number>;
  selected: number;
  onSelect: (row: number) => void;
  onUnticked: (unticked: Set<number>) => void;
}

/** Fetches the visible rows. The earlier ones are shown until the new ones arrive. */
function useRows(
  plan: number,
): [(row: number) => RenameRow | undefined, (first: number, count: number) => void] {
  const [wanted, setWanted] = useState({ first: 0, count: 0 });
  const [loaded, setLoaded] = useState({ first: 0, rows: [] as RenameRow[] });
  useEffect(
    () => void invoke('rename.rows', wanted).then((rows) => setLoaded({ first: wanted.first, rows })),
    [plan, wanted],
  );
  return [(row) => loaded.rows[row - loaded.first], (first, count) => setWanted({ first, count })];
}

export function RenameTable({
  preview,
  unticked,
  selected,
  onSelect,
  onUnticked,
}: RenameTableProps): JSX.Element {
  const isApplied = preview.stage === 'applied';
  const [rowAt, showRows] = useRows(preview.plan);
  const toggle = (row: number): void => {
    const id = rowAt(row)?.id;
    if (id === undefined || isApplied) return;
    const next = new Set(unticked);
    if (!next.delete(id)) next.add(id);
    onUnticked(next);
  };
  const toggleAll = async (): Promise<void> =>
    onUnticked(new Set(preview.unticked === 0 ? [...unticked, ...(await invoke('rename.ids'))] : []));

  const all = (
    <label>
      <span class="unseen">Rename</span>
      <input
        type="checkbox"
        aria-label="All rows"
        disabled={isApplied}
        checked={preview.unticked === 0}
        indeterminate={preview.unticked > 0 && preview.unticked < preview.total}
        onChange={() => void toggleAll()}
      />
    </label>
  );
  const place = (
    <span class="name" title={preview.folder}>
      <span>{isApplied ? 'Old name' : 'Name'}, in </span>
      <span class="cut-start">
        <bdi dir="ltr">{oneLine(preview.folder.replace(/(?<=[\\/])\.[\\/]$/, ''), Infinity)}</bdi>
      </span>
    </span>
  );
  const hasNotes = preview.problems + preview.warnings > 0;
  // Names wrap, and all rows are as high as the longest name needs. A problem or a warning takes one more line.
  const lines = Math.max(
    Math.ceil((preview.longestName * CHARACTER_WIDTH) / ((innerWidth - MARGINS) / 2)),
    1,
  );
  const columns: Column[] = [
    { heading: all, width: '34px' },
    { heading: place, width: 'minmax(0, 1fr)' },
    { heading: isApplied ? 'Renamed to' : 'New name', width: 'minmax(0, 1fr)' },
  ];

  const cells = (index: number): ComponentChildren[] => {
    const row = rowAt(index);
    if (!row) return ['', '', ''];
    const { id, folder, name, isFolder } = row;
    const isTicked = !unticked.has(id);
    const { to, problem, warning }: Partial<RenameRow> = isTicked ? row : {};
    const stretches = differences(name, to ?? name);
    const note = problem ?? warning;
    return [
      <input
        type="checkbox"
        tabIndex={-1}
        aria-label={`Rename ${name}`}
        checked={isTicked}
        disabled={isApplied}
        onChange={() => toggle(index)}
      />,
      <>
        <span class="code name" title={folder + name}>
          <span
            class={isFolder ? 'icon folder' : 'icon file'}
            role="img"
            aria-label={isFolder ? 'Folder' : 'File'}
          />
          <span class="muted cut-start subfolder">
            <bdi dir="ltr">{oneLine(folder.slice(preview.folder.length), Infinity)}</bdi>
          </span>
          <span class="wrapped" style={{ WebkitLineClamp: lines }}>
            <MarkedName stretches={stretches} side="from" />
          </span>
        </span>
        {note && (
          <span class={problem ? 'note problem' : 'note hint'} title={note}>
            {problem ? 'Problem' : 'Warning'}: {oneLine(note)}
          </span>
        )}
      </>,
      to === undefined ? (
        <span class="absent">{isTicked ? 'unchanged' : 'left out'}</span>
      ) : (
        <span class="code wrapped" title={to}>
          <MarkedName stretches={stretches} side="to" />
        </span>
      ),
    ];
  };
  return (
    <VirtualTable
      label="Names"
      columns={columns}
      rowCount={preview.rows}
      rowHeight={7 + (lines + Number(hasNotes)) * LINE_HEIGHT}
      cells={cells}
      selected={selected}
      onSelect={onSelect}
      onToggle={toggle}
      onShow={showRows}
    />
  );
}
