import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { describeParts } from '../../core/advice/explanation/parts.js';
import type { PatternDraft } from '../../protocol/draft.js';
import type { XypcreError } from '../../protocol/errors.js';
import type { Range } from '../editor/editor.js';
import { groupClass } from '../editor/highlights.js';
import { oneLine } from '../format.js';
import { rowsOf } from './explanation-rows.js';
import { Reference } from './reference.js';

/** Of a long pattern, only this many parts around the cursor are listed. */
const SHOWN_PARTS = 200;
const MAX_INDENT = 6;

interface ExplanationProps {
  draft: PatternDraft;
  /** The version of PCRE2. */
  version: string;
  /** The error of the search with this pattern: `null` if there was none, and `undefined` while it is still running. */
  error: XypcreError | null | undefined;
  cursor: number;
  onPoint: (part: Range | undefined) => void;
}

/** What each part of the pattern does. The part before the cursor is marked, and kept in view. */
export function Explanation({ draft, version, error, cursor, onPoint }: ExplanationProps): JSX.Element {
  const { pattern, fixed, ignoreCase, unicode } = draft;
  const parts = useMemo(() => {
    const fault =
      error &&
      (error.kind === 'bad_pattern'
        ? { message: error.message, offset: error.details.offset ?? 0 }
        : undefined);
    return rowsOf(pattern, describeParts(pattern, { fixed, ignoreCase, unicode, version }, fault));
  }, [pattern, fixed, ignoreCase, unicode, version, error]);
  const current = Math.max(
    parts.findLastIndex(({ start }) => start < cursor),
    0,
  );
  const first = Math.max(current - SHOWN_PARTS / 2, 0);
  const pane = useRef<HTMLElement>(null);
  useLayoutEffect(
    () => pane.current?.querySelector('[aria-current=true]')?.scrollIntoView({ block: 'nearest' }),
    [current, parts],
  );

  return (
    <aside ref={pane} class="card scrolls side explanation" aria-label="Explanation" tabIndex={0}>
      <ul onPointerLeave={() => onPoint(undefined)}>
        {parts.slice(first, first + SHOWN_PARTS).map(({ start, label, kind, depth, text, group }, index) => (
          <li
            key={start}
            onPointerMove={() => onPoint(parts[first + index])}
            aria-current={first + index === current}
          >
            <code
              class={`syntax-${kind} ${group ? groupClass(group) : ''}`}
              style={{ paddingLeft: 10 * Math.min(depth, MAX_INDENT) }}
            >
              {oneLine(label, 24).replaceAll(' ', '·')}
            </code>
            <span class={kind === 'error' ? 'problem' : ''}>{oneLine(text)}</span>
          </li>
        ))}
      </ul>
      <Reference isOpen={parts.length === 0} />
    </aside>
  );
}
