import type { ComponentChildren, JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Locations } from '../../protocol/contract.js';
import type { Range } from '../editor/editor.js';
import { groupClass, MAX_SHOWN_GROUPS } from '../editor/highlights.js';
import { oneLine } from '../format.js';
import { VirtualTable, type Column } from '../virtual-table.js';
import { positionsIn } from './positions.js';

/** Columns share the width by their longest text in this many rows, within bounds, so that all stay in sight. */
const MEASURED_ROWS = 50;
const MAX_COLUMN_CHARACTERS = 24;
/** Beside its groups, which repeat most of it, the whole match gets less room. */
const MATCH_COLUMN_CHARACTERS = 8;
const MAX_DETAIL_LENGTH = 20_000;

/** `null` for a group that did not match. */
type CellText = string | null;

function shown(text: CellText, present: (text: string) => string): ComponentChildren {
  return text ? present(text) : <span class="absent">{text === null ? 'unset' : 'empty'}</span>;
}

function numberColumn(heading: string, texts: (string | number)[]): Column {
  const length = Math.max(heading.length - 1, 2, ...texts.map((text) => String(text).length + 1));
  return { heading, class: 'number muted', width: `calc(${length}ch + 18px)` };
}

interface TextTableProps {
  label: string;
  rowCount: number;
  /** The columns of numbers that come first. */
  numbers: { heading: string; of: (row: number) => string | number }[];
  texts: { heading: string; class: string; widest?: number; of: (row: number) => CellText }[];
  onSelect?: (row: number) => void;
}

/** A table of texts. A cell may cut its text short, so the selected row is shown whole below. */
function TextTable({ label, rowCount, numbers, texts, onSelect }: TextTableProps): JSX.Element {
  const [chosen, setChosen] = useState(-1);
  const selected = chosen < rowCount ? chosen : -1;
  const measured = Array.from({ length: Math.min(rowCount, MEASURED_ROWS) }, (_, row) => row);
  const columns = [
    ...numbers.map(({ heading, of }) => numberColumn(heading, [...measured, rowCount - 1].map(of))),
    ...texts.map(({ heading, of, widest = MAX_COLUMN_CHARACTERS, ...text }) => {
      const length = Math.min(
        Math.max(heading.length, 5, ...measured.map((row) => of(row)?.length ?? 0)),
        widest,
      );
      return {
        heading,
        class: `code ${text.class}`,
        width: `minmax(56px, ${length + 3}fr)`,
      };
    }),
  ];
  const select = (row: number): void => {
    setChosen(row);
    onSelect?.(row);
  };
  return (
    <>
      <VirtualTable
        label={label}
        columns={columns}
        rowCount={rowCount}
        cells={(row) => [
          ...numbers.map(({ of }) => of(row)),
          ...texts.map(({ of }) => shown(of(row), oneLine)),
        ]}
        selected={selected}
        onSelect={select}
      />
      {selected >= 0 && (
        <section class="detail scrolls" aria-label="Selected row" tabIndex={0}>
          <dl>
            {texts.map(({ heading, of, ...text }) => (
              <>
                <dt class={text.class}>{heading}</dt>
                <dd class="code">
                  {shown(of(selected), (whole) =>
                    whole.length > MAX_DETAIL_LENGTH ? `${whole.slice(0, MAX_DETAIL_LENGTH)}…` : whole,
                  )}
                </dd>
              </>
            ))}
          </dl>
        </section>
      )}
    </>
  );
}

const ROW_NUMBER = { heading: '#', of: (row: number): number => row + 1 };

export function PieceTable({ pieces }: { pieces: string[] }): JSX.Element {
  return (
    <TextTable
      label="Pieces"
      rowCount={pieces.length}
      numbers={[ROW_NUMBER]}
      texts={[{ heading: 'Text', class: '', of: (row) => pieces[row] ?? '' }]}
    />
  );
}

interface MatchTableProps {
  subject: string;
  locations: Locations;
  onReveal: (range: Range) => void;
}

export function MatchTable({
  subject,
  locations: { names, offsets },
  onReveal,
}: MatchTableProps): JSX.Element {
  const stride = 2 * (names.length + 1);
  const range = (row: number, group: number): Range => ({
    start: offsets[row * stride + 2 * group] ?? -1,
    end: offsets[row * stride + 2 * group + 1] ?? -1,
  });
  const texts = ['Match', ...names.slice(0, MAX_SHOWN_GROUPS)].map((name, group) => ({
    heading: name ?? `Group ${group}`,
    class: group > 0 ? groupClass(group) : '',
    widest: group === 0 && names.length > 2 ? MATCH_COLUMN_CHARACTERS : undefined,
    of(row: number): CellText {
      const { start, end } = range(row, group);
      return start < 0 ? null : subject.slice(start, end);
    },
  }));
  const positionOf = useMemo(() => positionsIn(subject), [subject]);
  const numbers = [{ heading: 'Line:col', of: (row: number) => positionOf(range(row, 0).start) }];
  return (
    <TextTable
      label="Matches"
      rowCount={offsets.length / stride}
      numbers={numbers}
      texts={texts}
      onSelect={(row) => onReveal(range(row, 0))}
    />
  );
}
