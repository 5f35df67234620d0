import type { JSX } from 'preact';
import { kindsIn } from '../../core/rename/planning/fields.js';
import { RENAME_RANGES, type PatternDraft, type RenameOptions } from '../../protocol/draft.js';
import { XypcreError } from '../../protocol/errors.js';
import { Checkbox, NumberField, Select } from '../controls.js';

const NUMBERS = { start: 'From', step: 'Step', add: 'Add', pad: 'Digits' };
const RANGES = { ...RENAME_RANGES, add: { min: -999_999_999_999_999, max: 999_999_999_999_999 } };
const ORDERS = { name: 'by name', date: 'oldest first', given: 'as added' };

function fieldsIn({ replace, mode }: PatternDraft): Record<'counts' | 'dates' | 'numbers', boolean> {
  const kinds = kindsIn(replace, mode);
  return { counts: kinds.has('count'), dates: kinds.has('date'), numbers: kinds.has('number') };
}

/** Drops the options whose controls are hidden, so that they have no invisible effect. */
export function optionsInUse(draft: PatternDraft, options: RenameOptions): RenameOptions {
  const { counts, numbers } = fieldsIn(draft);
  return {
    ...options,
    ...(!counts && { sort: undefined, start: undefined, step: undefined }),
    ...(!numbers && { add: undefined }),
    ...(!counts && !numbers && { pad: undefined }),
  };
}

/** Drops any number that is half typed or out of range, and returns an error that names its field. */
export function withValidNumbers(given: RenameOptions): { options: RenameOptions; error?: XypcreError } {
  const options = { ...given };
  let error: XypcreError | undefined;
  for (const [name, label] of Object.entries(NUMBERS) as [keyof typeof NUMBERS, string][]) {
    if (Number.isSafeInteger(options[name] ?? 0)) continue;
    const { min, max } = RANGES[name];
    options[name] = undefined;
    error ??= new XypcreError('bad_request', `${label} must be a whole number from ${min} to ${max}`);
  }
  return { options, error };
}

interface FieldOptionsProps {
  draft: PatternDraft;
  options: RenameOptions;
  onChange: (change: RenameOptions) => void;
}

/** The options of the counter, date and number fields. Only those that the replacement uses are shown. */
export function FieldOptions({ draft, options, onChange }: FieldOptionsProps): JSX.Element | null {
  const { counts, dates, numbers } = fieldsIn(draft);
  const { sort = 'name', perFolder = false, keepPairs = false } = options;
  if (!counts && !dates && !numbers) return null;
  const number = (name: keyof typeof NUMBERS, placeholder: string): JSX.Element => (
    <NumberField
      label={NUMBERS[name]}
      placeholder={placeholder}
      value={options[name] as number | undefined}
      {...RANGES[name]}
      onChange={(value) => onChange({ [name]: value })}
    />
  );
  return (
    <div class="row wraps field-options">
      {counts && (
        <label class="inline">
          Count
          <Select
            label="Order"
            value={sort}
            options={ORDERS}
            onChange={(value) => onChange({ sort: value })}
          />
        </label>
      )}
      {counts && number('start', '1')}
      {counts && number('step', '1')}
      {numbers && number('add', '0')}
      {(counts || numbers) && number('pad', 'any')}
      {counts && (
        <Checkbox
          label="Anew in each folder"
          checked={perFolder}
          onChange={(value) => onChange({ perFolder: value })}
        />
      )}
      {(counts || dates) && (
        <Checkbox
          label="Keep pairs together"
          title="a.jpg and a.xmp get one count and one date"
          checked={keepPairs}
          onChange={(value) => onChange({ keepPairs: value })}
        />
      )}
    </div>
  );
}
