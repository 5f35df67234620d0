import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';

const CONFIRMED_MS = 1500;

interface SelectProps<Value extends string> {
  /** For a select that has no label element. */
  label?: string;
  id?: string;
  value: Value;
  options: Record<Value, string>;
  disabled?: boolean;
  onChange: (value: Value) => void;
}

export function Select<Value extends string>({
  label,
  options,
  onChange,
  ...props
}: SelectProps<Value>): JSX.Element {
  return (
    <select aria-label={label} {...props} onChange={(event) => onChange(event.currentTarget.value as Value)}>
      {Object.entries<string>(options).map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  );
}

interface TabsProps<Value extends string> {
  label: string;
  class: string;
  value: Value;
  options: Record<Value, string>;
  onChange: (value: Value) => void;
}

/** One stop for Tab; the arrow keys move within it. */
export function Tabs<Value extends string>({
  label,
  value,
  options,
  onChange,
  ...props
}: TabsProps<Value>): JSX.Element {
  const values = Object.keys(options) as Value[];
  const onKeyDown = (event: JSX.TargetedKeyboardEvent<HTMLElement>): void => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step === undefined) return;
    const index = (values.indexOf(value) + step + values.length) % values.length;
    (event.currentTarget.children[index] as HTMLElement).focus();
    onChange(values[index] ?? value);
  };
  return (
    <div role="tablist" aria-label={label} onKeyDown={onKeyDown} {...props}>
      {values.map((option) => (
        <button
          key={option}
          role="tab"
          aria-selected={option === value}
          tabIndex={option === value ? 0 : -1}
          onClick={() => onChange(option)}
        >
          {options[option]}
        </button>
      ))}
    </div>
  );
}

interface ConfirmingButtonProps {
  label: string;
  /** Shown for a moment once the action has succeeded. */
  done?: string;
  disabled?: boolean;
  action: () => Promise<unknown>;
  onError?: (error: unknown) => void;
}

export function ConfirmingButton({
  label,
  done = 'Copied',
  disabled,
  action,
  onError,
}: ConfirmingButtonProps): JSX.Element {
  const [confirmed, setConfirmed] = useState(false);
  useEffect(() => {
    const timer = confirmed ? setTimeout(() => setConfirmed(false), CONFIRMED_MS) : undefined;
    return () => clearTimeout(timer);
  }, [confirmed]);
  return (
    <button
      class="confirming"
      aria-label={label}
      disabled={disabled}
      onClick={() => void action().then(() => setConfirmed(true), onError)}
    >
      <span aria-hidden={confirmed}>{label}</span>
      <span aria-hidden={!confirmed}>{done}</span>
    </button>
  );
}
