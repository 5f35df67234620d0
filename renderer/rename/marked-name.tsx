import type { ComponentChildren, JSX } from 'preact';
import type { DiffPiece } from '../../core/text/differences.js';
import { oneLine } from '../format.js';

/** Unchanged text up to this length is never truncated. */
const KEPT_WHOLE = 8;

/**
 * Makes spaces non-breaking. Bidirectional layout would move a plain space at the end of a piece to its truncated side.
 */
function withSpaces(text: string): ComponentChildren {
  return oneLine(text, Infinity)
    .split(/( )/)
    .map((piece) => (piece === ' ' ? <span class="space">&nbsp;</span> : piece));
}

/**
 * The old or the new name, with the differences marked. If it does not fit, the unchanged parts are truncated first.
 */
export function MarkedName({
  stretches,
  side,
}: {
  stretches: DiffPiece[];
  side: keyof DiffPiece;
}): JSX.Element {
  const Mark = side === 'from' ? 'del' : 'ins';
  const piece = (stretch: DiffPiece, index: number): ComponentChildren => {
    const text = stretch[side];
    if (stretch.from !== stretch.to) return text && <Mark>{withSpaces(text)}</Mark>;
    // Truncate the first piece at its start, because its end leads up to the change.
    const cut =
      text.length <= KEPT_WHOLE ? '' : index === 0 && stretches.length > 1 ? 'cut-start' : 'cut-end';
    return (
      <span class={cut}>
        <bdi dir="ltr">{withSpaces(text)}</bdi>
      </span>
    );
  };
  return <>{stretches.map(piece)}</>;
}
