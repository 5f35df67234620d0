import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Settings } from '../../protocol/contract.js';
import { call } from '../bridge.js';
import { Select } from '../controls.js';
import { onScreen } from '../messages.js';
import { ShortcutField } from './shortcut-field.js';

interface FieldProps {
  id?: string;
  label: string;
  help?: string;
  problem?: string;
  children: ComponentChildren;
}

export function Field({ id, label, help, problem, children }: FieldProps): JSX.Element {
  return (
    <div class="setting">
      <div>
        <label for={id}>{label}</label>
        <p class={problem ? 'problem' : 'muted'} role={problem ? 'alert' : undefined}>
          {problem || help}
        </p>
      </div>
      <div class="row end">{children}</div>
    </div>
  );
}

interface SettingProps {
  settings: Settings;
  name: keyof Settings;
  label: string;
  help?: string;
  /** If given, the setting is a choice among these. */
  options?: Record<string, string>;
  placeholder?: string;
  disabled?: boolean;
}

/** One setting, saved when its control changes or loses the focus. The service validates the value. */
export function Setting({
  settings,
  name,
  label,
  help,
  options,
  placeholder,
  disabled,
}: SettingProps): JSX.Element {
  const saved = settings[name];
  const [typed, setTyped] = useState<string>();
  const [problem, setProblem] = useState('');
  useEffect(() => setTyped(undefined), [saved]);

  const save = (value: unknown): void => {
    call('settings.set', { [name]: value }).then(
      () => setProblem(''),
      (error: unknown) => setProblem(onScreen(error, label)),
    );
  };
  const control = (): JSX.Element => {
    const value = typed ?? String(saved);
    if (options)
      return <Select id={name} value={value} options={options} disabled={disabled} onChange={save} />;
    if (typeof saved === 'boolean')
      return <input id={name} type="checkbox" checked={saved} onChange={() => save(!saved)} />;
    if (name === 'shortcut') return <ShortcutField id={name} value={value} onChange={save} />;
    return (
      <input
        id={name}
        class={typeof saved === 'number' ? 'number' : 'wide'}
        value={value}
        placeholder={placeholder}
        aria-invalid={problem !== ''}
        onInput={(event) => setTyped(event.currentTarget.value)}
        onChange={(event) => save(event.currentTarget.value.trim())}
      />
    );
  };
  return (
    <Field id={name} label={label} help={help} problem={problem}>
      {control()}
    </Field>
  );
}
