import type { ComponentChildren, JSX } from 'preact';
import type { DiffPiece } from '../../core/text/differences.js';
import { oneLine } from '../format.js';

/** A stretch as short as this is never cut. */
const KEPT_WHOLE = 8;

/** A plain space at the end of a stretch would move to the side where that is cut. */
function withSpaces(text: string): ComponentChildren {
  return oneLine(text, Infinity)
    .split(/( )/)
    .map((piece) => (piece === ' ' ? <span class="space">&nbsp;</span> : piece));
}

/** One side of a change of name. Where there is too little room, what stays gives way to what changes. */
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
    // Of the first stretch it is the end that matters, as the change comes after it.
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
