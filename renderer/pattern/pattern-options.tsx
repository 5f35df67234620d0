import type { JSX } from 'preact';
import type { HintsRequest } from '../../protocol/bridge.js';
import type { ReplaceMode } from '../../protocol/contract.js';
import type { PatternDraft } from '../../protocol/draft.js';
import { Checkbox, NumberField, Select } from '../controls.js';
import { Popover } from '../popover.js';
import { FLAGS, hasFlag, toggleFlag, type InlineFlag } from './inline-flags.js';

/** The flags that a call can also give as separate options. */
const OPTIONS: Partial<Record<InlineFlag, 'ignoreCase' | 'unicode'>> = { i: 'ignoreCase', UCP: 'unicode' };
const LESS_USED: InlineFlag[] = ['UCP', 'm', 's', 'x'];
const MODES: Record<ReplaceMode, string> = {
  xypcre: 'Usual: $1 is a group',
  extended: 'Extended: also \\U \\L \\n',
  literal: 'Literal: just as typed',
};

interface PatternOptionsProps {
  draft: PatternDraft;
  use: HintsRequest['use'];
  onChange: (change: Partial<PatternDraft>) => void;
}

/**
 * Toggling an option writes its flag into the pattern. A plain-text pattern cannot hold flags, so there the separate
 * option is set.
 */
export function PatternOptions({ draft, use, onChange }: PatternOptionsProps): JSX.Element {
  const { pattern, fixed = false, mode, max } = draft;
  const replaces = use !== 'search';
  // A name has no lines.
  const offered = LESS_USED.filter((flag) => use !== 'rename' || (flag !== 'm' && flag !== 's'));
  const isBeside = (flag: InlineFlag): boolean =>
    OPTIONS[flag] !== undefined && draft[OPTIONS[flag]] === true;
  const isOn = (flag: InlineFlag): boolean => isBeside(flag) || (!fixed && hasFlag(pattern, flag));
  const toggle = (flag: InlineFlag): void => {
    const option = OPTIONS[flag];
    if (option && (isBeside(flag) || fixed)) onChange({ [option]: !isBeside(flag) || undefined });
    else onChange({ pattern: toggleFlag(pattern, flag) });
  };
  const inUse = [fixed, ...offered.map(isOn), replaces && mode !== 'xypcre', replaces && max].filter(Boolean);

  return (
    <div class="row">
      <button aria-pressed={isOn('i')} onClick={() => toggle('i')}>
        {FLAGS.i}
      </button>
      <Popover label="Options" caption={inUse.length > 0 ? `Options (${inUse.length})` : undefined}>
        <Checkbox
          label="Plain text: no character is special"
          checked={fixed}
          onChange={() => onChange({ fixed: !fixed || undefined })}
        />
        {offered.map((flag) => (
          <Checkbox
            key={flag}
            label={FLAGS[flag]}
            checked={isOn(flag)}
            disabled={fixed && !OPTIONS[flag]}
            onChange={() => toggle(flag)}
          />
        ))}
        {replaces && (
          <>
            <label class="inline">
              Replacement mode
              <Select value={mode} options={MODES} onChange={(value) => onChange({ mode: value })} />
            </label>
            <NumberField
              label="Matches to replace"
              placeholder="all"
              value={max}
              min={1}
              onChange={(value) => onChange({ max: value || undefined })}
            />
          </>
        )}
      </Popover>
    </div>
  );
}
