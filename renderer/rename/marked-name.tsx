import type { ComponentChildren, JSX } from 'preact';
import type { DiffPiece } from '../../core/text/differences.js';
import { oneLine } from '../format.js';

/** Shows each space as a dot. */
function withSpaces(text: string): ComponentChildren {
  return oneLine(text, Infinity)
    .split(/( )/)
    .map((piece) => (piece === ' ' ? <span class="space">&nbsp;</span> : piece));
}

/** The old or the new name, with the differences marked. */
export function MarkedName({
  stretches,
  side,
}: {
  stretches: DiffPiece[];
  side: keyof DiffPiece;
}): JSX.Element {
  const Mark = side === 'from' ? 'del' : 'ins';
  const piece = (stretch: DiffPiece): ComponentChildren => {
    const text = stretch[side];
    if (stretch.from !== stretch.to) return text && <Mark>{withSpaces(text)}</Mark>;
    return <bdi dir="ltr">{withSpaces(text)}</bdi>;
  };
  return <>{stretches.map(piece)}</>;
}
