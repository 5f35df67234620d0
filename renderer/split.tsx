import type { ComponentChild, JSX } from 'preact';
import { useState } from 'preact/hooks';

const [LEAST, MOST, KEY_STEP] = [15, 85, 5];

interface SplitProps {
  /** The accessible name. The divider's position is also saved under it. */
  label: string;
  isStacked?: boolean;
  /** The first pane's default share, in percent. */
  usual: number;
  /** If the second pane is absent, the first fills the space. */
  children: [ComponentChild, ComponentChild];
}

/** Two panes, and a divider that the pointer or the arrow keys move. */
export function Split({
  label,
  isStacked = false,
  usual,
  children: [first, second],
}: SplitProps): JSX.Element {
  const key = `split ${label} ${usual}`;
  const [, redraw] = useState(0);
  const share = Number(localStorage.getItem(key)) || usual;
  const moveTo = (percent: number): void => {
    localStorage.setItem(key, String(Math.round(Math.min(Math.max(percent, LEAST), MOST))));
    redraw(percent);
  };
  const onPointerMove = ({ currentTarget, pointerId, x, y }: JSX.TargetedPointerEvent<HTMLElement>): void => {
    const box = currentTarget.parentElement?.getBoundingClientRect();
    if (box && currentTarget.hasPointerCapture(pointerId))
      moveTo(100 * (isStacked ? (y - box.top) / box.height : (x - box.left) / box.width));
  };
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    const direction = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[key];
    if (direction) moveTo(share + direction * KEY_STEP);
  };
  const tracks = second ? `minmax(0, ${share}fr) 10px minmax(0, ${100 - share}fr)` : 'minmax(0, 1fr)';
  return (
    <div
      class="split"
      style={{ gridTemplate: isStacked ? `${tracks} / minmax(0, 1fr)` : `minmax(0, 1fr) / ${tracks}` }}
    >
      {first}
      {second && (
        <div
          role="separator"
          tabIndex={0}
          aria-label={label}
          aria-orientation={isStacked ? 'horizontal' : 'vertical'}
          aria-valuenow={share}
          onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
          onPointerMove={onPointerMove}
          onDblClick={() => moveTo(usual)}
          onKeyDown={onKeyDown}
        />
      )}
      {second}
    </div>
  );
}
