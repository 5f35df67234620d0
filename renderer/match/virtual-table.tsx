import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { oneLine } from '../format.js';

/** As in match.css. */
const ROW_HEIGHT = 26;
const OVERSCAN = 8;
/** Chromium lays out nothing taller than 33 million pixels. */
const MAX_ROWS = 1_000_000;

interface VirtualTableProps {
  label: string;
  /** The first `numberColumns` are narrow, and hold numbers. */
  headings: string[];
  numberColumns: number;
  rowCount: number;
  /** `null` for a group that took no part. */
  cells: (row: number) => (string | null)[];
  onSelect?: (row: number) => void;
}

/** A table that draws only the rows in view. */
export function VirtualTable({
  label,
  headings,
  numberColumns,
  cells,
  onSelect,
  ...props
}: VirtualTableProps): JSX.Element {
  const rowCount = Math.min(props.rowCount, MAX_ROWS);
  const scroller = useRef<HTMLDivElement>(null);
  const [{ top, height }, setViewport] = useState({ top: 0, height: 0 });
  const [selected, setSelected] = useState(-1);
  const measure = (): void =>
    setViewport({ top: scroller.current?.scrollTop ?? 0, height: scroller.current?.clientHeight ?? 0 });

  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    if (scroller.current) observer.observe(scroller.current);
    return () => observer.disconnect();
  }, []);

  const select = (wanted: number): void => {
    const row = Math.max(Math.min(wanted, rowCount - 1), 0);
    setSelected(row);
    onSelect?.(row);
    scroller.current?.scrollTo({
      top: Math.min(Math.max(top, (row + 2) * ROW_HEIGHT - height), row * ROW_HEIGHT),
    });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const page = Math.floor(height / ROW_HEIGHT) - 1;
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -Infinity, End: Infinity }[
      event.key
    ];
    if (step === undefined) return;
    event.preventDefault();
    select(selected + step);
  };

  const first = Math.max(Math.floor(top / ROW_HEIGHT) - OVERSCAN, 0);
  const length = Math.min(Math.ceil(height / ROW_HEIGHT) + 2 * OVERSCAN, rowCount - first);
  // The numbers ascend, so the last row has the widest.
  const widest = cells(rowCount - 1);
  const widths = headings.map((_, column) =>
    column < numberColumns
      ? `calc(${Math.max(widest[column]?.length ?? 0, 2)}ch + 22px)`
      : 'minmax(80px, 1fr)',
  );
  const gridTemplateColumns = widths.join(' ');
  const cellClass = (column: number): string => (column < numberColumns ? 'number muted' : 'code');

  return (
    <div
      ref={scroller}
      class="virtual scrolls"
      role="grid"
      aria-label={label}
      aria-rowcount={rowCount + 1}
      aria-activedescendant={selected >= 0 ? `row-${selected}` : undefined}
      tabIndex={0}
      onScroll={measure}
      onKeyDown={onKeyDown}
    >
      <div style={{ height: (rowCount + 1) * ROW_HEIGHT }}>
        <div role="row" class="heading" style={{ gridTemplateColumns }}>
          {headings.map((heading, column) => (
            <span role="columnheader" class={column < numberColumns ? 'number' : ''}>
              {heading}
            </span>
          ))}
        </div>
        {Array.from({ length }, (_, index) => first + index).map((row) => (
          <div
            key={row}
            id={`row-${row}`}
            role="row"
            aria-rowindex={row + 2}
            aria-selected={row === selected}
            style={{ gridTemplateColumns, top: (row + 1) * ROW_HEIGHT }}
            onClick={() => select(row)}
          >
            {cells(row).map((text, column) => (
              <span role="gridcell" class={text ? cellClass(column) : 'absent'}>
                {text === null ? 'unset' : text === '' ? 'empty' : oneLine(text)}
              </span>
            ))}
          </div>
        ))}
      </div>
    </div>
  );
}
