import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';

const CONFIRMED_MS = 1500;

interface SelectProps<Value extends string> {
  /** The accessible name, for a select that has no label element. */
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
  options: Partial<Record<Value, string>>;
  onChange: (value: Value) => void;
}

/** A tab list. It is one stop for the Tab key, and the arrow keys move within it. */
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

/** Returns a flag, and a function that sets it for a moment. */
export function useConfirmation(): [boolean, () => void] {
  const [confirmed, setConfirmed] = useState(false);
  useEffect(() => {
    const timer = confirmed ? setTimeout(() => setConfirmed(false), CONFIRMED_MS) : undefined;
    return () => clearTimeout(timer);
  }, [confirmed]);
  return [confirmed, () => setConfirmed(true)];
}

interface ConfirmingButtonProps {
  label: string;
  /** Shown for a moment once the action has succeeded. */
  done?: string;
  class?: string;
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
  ...props
}: ConfirmingButtonProps): JSX.Element {
  const [confirmed, confirm] = useConfirmation();
  return (
    <button
      class={`confirming ${props.class ?? ''}`}
      aria-label={label}
      disabled={disabled}
      onClick={() => void action().then(confirm, onError)}
    >
      <span aria-hidden={confirmed}>{label}</span>
      <span aria-hidden={!confirmed}>{done}</span>
    </button>
  );
}

interface NumberFieldProps {
  label: string;
  /** Shown in the empty field: the value that then applies. */
  placeholder: string;
  value: number | undefined;
  min?: number;
  max?: number;
  /** Receives `undefined` for an empty field, and NaN for text that is not a whole number in the range. */
  onChange: (value: number | undefined) => void;
}

export function NumberField({ label, value, onChange, ...props }: NumberFieldProps): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const shown = useRef<number>();
  // Leave the text as the user typed it. Overwrite it only when the value was changed from outside.
  useLayoutEffect(() => {
    if (input.current && !Object.is(shown.current, value)) input.current.value = String(value ?? '');
    shown.current = value;
  });
  const onInput = ({
    currentTarget: { validity, value, valueAsNumber },
  }: JSX.TargetedEvent<HTMLInputElement>): void => {
    shown.current = !validity.valid ? NaN : value === '' ? undefined : valueAsNumber;
    onChange(shown.current);
  };
  return (
    <label class="inline">
      {label}
      <input ref={input} type="number" class="number" onInput={onInput} {...props} />
    </label>
  );
}

interface CheckboxProps {
  label: string;
  title?: string;
  checked: boolean;
  disabled?: boolean;
  onChange: (checked: boolean) => void;
}

export function Checkbox({ label, title, onChange, ...props }: CheckboxProps): JSX.Element {
  return (
    <label class="inline" title={title}>
      <input type="checkbox" {...props} onChange={() => onChange(!props.checked)} />
      {label}
    </label>
  );
}

/** The props that make an element take dropped files. */
export function onFileDrop(
  take: (files: File[]) => void,
): Record<'onDragOver' | 'onDrop', (event: DragEvent) => void> {
  const onDrag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    if (event.type === 'drop') take([...event.dataTransfer.files]);
  };
  return { onDragOver: onDrag, onDrop: onDrag };
}
