import type { ComponentChildren, JSX } from 'preact';
import { useId, useRef } from 'preact/hooks';

const GAP = 4;
const MARGIN = 8;

interface PopoverProps {
  label: string;
  /** The button's text, if that differs from the label. */
  caption?: string;
  role?: 'menu' | 'dialog';
  disabled?: boolean;
  children: ComponentChildren;
  onKeyDown?: (event: JSX.TargetedKeyboardEvent<HTMLElement>) => void;
}

/** A button that opens a small panel. Esc, a click elsewhere, or tabbing out closes the panel. */
export function Popover({
  label,
  caption,
  role = 'dialog',
  disabled,
  children,
  onKeyDown,
}: PopoverProps): JSX.Element {
  const id = useId();
  const opener = useRef<HTMLButtonElement>(null);
  const place = ({ currentTarget: { style } }: JSX.TargetedEvent<HTMLElement>): void => {
    const { top = 0, bottom = 0, right = 0 } = opener.current?.getBoundingClientRect() ?? {};
    const opensUp = top > innerHeight - bottom + 100;
    style.top = opensUp ? 'auto' : `${bottom + GAP}px`;
    style.bottom = opensUp ? `${innerHeight - top + GAP}px` : 'auto';
    style.maxHeight = `${(opensUp ? top : innerHeight - bottom) - GAP - MARGIN}px`;
    style.setProperty('--right', `${innerWidth - right}px`);
  };
  const focusFirst = ({ currentTarget: panel }: JSX.TargetedEvent<HTMLElement>): void => {
    if (panel.matches(':popover-open')) panel.querySelector<HTMLElement>(':enabled')?.focus();
  };
  const closeIfLeft = ({
    currentTarget: panel,
    relatedTarget,
  }: JSX.TargetedFocusEvent<HTMLElement>): void => {
    const hasLeft =
      relatedTarget instanceof Node && relatedTarget !== opener.current && !panel.contains(relatedTarget);
    if (hasLeft) setTimeout(() => panel.togglePopover(false));
  };
  return (
    <>
      <button ref={opener} class="opener" aria-haspopup={role} popovertarget={id} disabled={disabled}>
        {caption ?? label}
      </button>
      <div
        id={id}
        popover="auto"
        class={`popover ${role}`}
        role={role}
        aria-label={label}
        onBeforeToggle={place}
        onToggle={focusFirst}
        onFocusOut={closeIfLeft}
        onKeyDown={(event) => {
          // Esc closes the panel, and must not also stop a search.
          if (event.key === 'Escape') event.stopPropagation();
          onKeyDown?.(event);
        }}
      >
        {children}
      </div>
    </>
  );
}

export interface MenuItem {
  label: string;
  detail?: string;
  onChoose: () => void;
}

interface MenuProps extends Pick<PopoverProps, 'label' | 'caption' | 'disabled'> {
  /** The items under each heading. Empty sections are not shown. */
  sections: Record<string, MenuItem[]>;
}

function moveFocus(event: JSX.TargetedKeyboardEvent<HTMLElement>): void {
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>('[role=menuitem]')];
  const at = items.indexOf(document.activeElement as HTMLElement);
  const next = { ArrowDown: (at + 1) % items.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  items.at(next)?.focus();
}

/** A menu in a popover. The arrow keys move the focus, and Enter or a click chooses. */
export function Menu({ sections, ...props }: MenuProps): JSX.Element {
  const item = ({ label, detail, onChoose }: MenuItem): JSX.Element => (
    <button
      role="menuitem"
      tabIndex={-1}
      aria-description={detail}
      onClick={({ currentTarget }) => {
        currentTarget.closest<HTMLElement>('[popover]')?.hidePopover();
        onChoose();
      }}
    >
      <span>{label}</span>
      {detail && (
        <code class="muted" aria-hidden>
          {detail}
        </code>
      )}
    </button>
  );
  return (
    <Popover {...props} role="menu" onKeyDown={moveFocus}>
      {Object.entries(sections)
        .filter(([, items]) => items.length > 0)
        .map(([heading, items]) => (
          <div key={heading} role="group" aria-label={heading} data-heading={heading}>
            {items.map(item)}
          </div>
        ))}
    </Popover>
  );
}
