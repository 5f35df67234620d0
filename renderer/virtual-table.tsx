import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';

/** Must match the height in table.css. */
const HEADING_HEIGHT = 26;
/** With more columns than fit at this width, the table scrolls sideways. */
const MIN_COLUMN_WIDTH = 60;
const OVERSCAN = 8;
/** Chromium lays out nothing taller than 33 million pixels. */
const MAX_ROWS = 1_000_000;

export interface Column {
  heading: ComponentChildren;
  /** A track of a CSS grid. */
  width: string;
  class?: string;
}

interface VirtualTableProps {
  label: string;
  columns: Column[];
  rowCount: number;
  rowHeight?: number;
  cells: (row: number) => ComponentChildren[];
  /** The selected row, or -1. */
  selected: number;
  onSelect: (row: number) => void;
  /** Called when Space is pressed on the selected row. */
  onToggle?: (row: number) => void;
  /** Called when the range of drawn rows changes. */
  onShow?: (first: number, count: number) => void;
}

/** A table that draws only the rows in view. */
export function VirtualTable({
  label,
  columns,
  cells,
  selected,
  onSelect,
  onToggle,
  onShow,
  rowHeight = HEADING_HEIGHT,
  ...props
}: VirtualTableProps): JSX.Element {
  const rowCount = Math.min(props.rowCount, MAX_ROWS);
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const [{ top, height }, setViewport] = useState({ top: 0, height: 0 });
  const measure = (): void =>
    setViewport({ top: scroller.current?.scrollTop ?? 0, height: scroller.current?.clientHeight ?? 0 });

  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    if (scroller.current) observer.observe(scroller.current);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    const { current } = scroller;
    if (!current || selected < 0) return;
    current.scrollTop = Math.min(
      Math.max(current.scrollTop, HEADING_HEIGHT + (selected + 1) * rowHeight - current.clientHeight),
      selected * rowHeight,
    );
  }, [selected]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const page = Math.floor(height / rowHeight) - 1;
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -Infinity, End: Infinity }[
      event.key
    ];
    const toggles = event.key === ' ' && onToggle && selected >= 0 && event.target === scroller.current;
    if (step === undefined && !toggles) return;
    event.preventDefault();
    if (toggles) onToggle(selected);
    else onSelect(Math.max(Math.min(selected + (step ?? 0), rowCount - 1), 0));
  };

  const first = Math.max(Math.floor(top / rowHeight) - OVERSCAN, 0);
  const length = Math.max(Math.min(Math.ceil(height / rowHeight) + 2 * OVERSCAN, rowCount - first), 0);
  useLayoutEffect(() => onShow?.(first, length), [first, length]);
  const gridTemplateColumns = columns.map(({ width }) => width).join(' ');

  return (
    <div
      ref={scroller}
      class="virtual scrolls"
      role="grid"
      aria-label={label}
      aria-rowcount={rowCount + 1}
      aria-activedescendant={selected >= first && selected < first + length ? `${id}-${selected}` : undefined}
      tabIndex={0}
      onScroll={measure}
      onKeyDown={onKeyDown}
    >
      <div
        style={{
          height: HEADING_HEIGHT + rowCount * rowHeight,
          '--min-width': `${columns.length * MIN_COLUMN_WIDTH}px`,
        }}
      >
        <div role="row" class="heading" style={{ gridTemplateColumns }}>
          {columns.map((column) => (
            <span role="columnheader" class={column.class}>
              {column.heading}
            </span>
          ))}
        </div>
        {Array.from({ length }, (_, index) => first + index).map((row) => (
          <div
            key={row}
            id={`${id}-${row}`}
            role="row"
            aria-rowindex={row + 2}
            aria-selected={row === selected}
            style={{ gridTemplateColumns, top: HEADING_HEIGHT + row * rowHeight, height: rowHeight }}
            onClick={() => onSelect(row)}
          >
            {cells(row).map((content, column) => (
              <span role="gridcell" class={columns[column]?.class}>
                {content}
              </span>
            ))}
          </div>
        ))}
      </div>
    </div>
  );
}
