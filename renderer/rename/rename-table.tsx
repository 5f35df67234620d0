import type { ComponentChildren, JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { sharedEnds, splitAtChange } from '../../core/rename/changed-part.js';
import type { RenameRow } from '../../protocol/bridge.js';
import { oneLine } from '../format.js';
import { VirtualTable, type Column } from '../virtual-table.js';

interface RenameTableProps {
  rows: RenameRow[];
  /** By the rows' ids. */
  unticked: ReadonlySet<number>;
  selected: number;
  onSelect: (row: number) => void;
  onUnticked: (unticked: Set<number>) => void;
}

const wholeLine = (text: string): string => oneLine(text, Infinity);

/** The folder that all rows are in or under. */
function commonFolder(rows: RenameRow[]): string {
  let common = rows[0]?.folder ?? '';
  for (const { folder } of rows)
    while (!folder.startsWith(common)) common = common.replace(/[^\\/]*[\\/]?$/, '');
  return common;
}

function Marked({ name, other, as: Mark }: { name: string; other: string; as: 'del' | 'ins' }): JSX.Element {
  const [head, changed, tail] = splitAtChange(name, sharedEnds(name, other)).map(wholeLine);
  return (
    <>
      {head}
      {changed && <Mark>{changed}</Mark>}
      {tail}
    </>
  );
}

export function RenameTable({
  rows,
  unticked,
  selected,
  onSelect,
  onUnticked,
}: RenameTableProps): JSX.Element {
  const common = useMemo(() => commonFolder(rows), [rows]);
  const hasProblems = useMemo(() => rows.some(({ problem }) => problem), [rows]);
  const untickedRows = useMemo(() => rows.filter(({ id }) => unticked.has(id)).length, [rows, unticked]);
  const toggle = (row: number): void => {
    const { id } = rows[row] as RenameRow;
    const next = new Set(unticked);
    if (!next.delete(id)) next.add(id);
    onUnticked(next);
  };
  const all = (
    <input
      type="checkbox"
      aria-label="All rows"
      checked={untickedRows === 0}
      indeterminate={untickedRows > 0 && untickedRows < rows.length}
      onChange={() =>
        onUnticked(new Set(untickedRows === 0 ? [...unticked, ...rows.map(({ id }) => id)] : []))
      }
    />
  );
  const columns: Column[] = [
    {
      heading: (
        <label>
          <span class="unseen">Rename</span>
          {all}
        </label>
      ),
      width: '34px',
    },
    { heading: <span title={common}>Name, in {wholeLine(common)}</span>, width: 'minmax(0, 1fr)' },
    { heading: 'New name', width: 'minmax(0, 1fr)' },
    ...(hasProblems ? [{ heading: 'Problem', width: 'minmax(0, 1fr)' }] : []),
  ];

  const cells = (row: number): ComponentChildren[] => {
    const { id, folder, name, to, problem } = rows[row] as RenameRow;
    const isTicked = !unticked.has(id);
    const changed = isTicked ? to : undefined;
    return [
      <input
        type="checkbox"
        tabIndex={-1}
        aria-label={`Rename ${name}`}
        checked={isTicked}
        onChange={() => toggle(row)}
      />,
      <span class="code" title={folder + name}>
        <span class="muted">{wholeLine(folder.slice(common.length))}</span>
        <Marked name={name} other={changed ?? name} as="del" />
      </span>,
      changed === undefined ? (
        <span class="absent">{isTicked ? 'unchanged' : 'left out'}</span>
      ) : (
        <span class="code" title={changed}>
          <Marked name={changed} other={name} as="ins" />
        </span>
      ),
      ...(hasProblems
        ? [
            <span class="problem" title={problem}>
              {problem && wholeLine(problem)}
            </span>,
          ]
        : []),
    ];
  };
  return (
    <VirtualTable
      label="Names"
      columns={columns}
      rowCount={rows.length}
      cells={cells}
      selected={selected}
      onSelect={onSelect}
      onToggle={toggle}
    />
  );
}
