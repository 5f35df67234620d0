import type { JSX } from 'preact';
import type { PatternDraft } from '../../protocol/draft.js';
import { FLAGS, hasFlag, toggleFlag, type Flag } from './inline-flags.js';

/** The flags that a call can also give as an option. */
const OPTIONS: Partial<Record<Flag, 'ignoreCase' | 'unicode'>> = { i: 'ignoreCase', UCP: 'unicode' };

interface FlagTogglesProps {
  draft: PatternDraft;
  onChange: (change: Partial<PatternDraft>) => void;
}

/** A toggle writes its flag into the pattern. Plain text has no room for flags, so there it sets the option. */
export function FlagToggles({ draft, onChange }: FlagTogglesProps): JSX.Element {
  const { pattern, fixed = false } = draft;
  const toggle = (flag: Flag): JSX.Element => {
    const option = OPTIONS[flag];
    const isOption = option !== undefined && draft[option] === true;
    const change =
      option && (isOption || fixed)
        ? { [option]: !isOption || undefined }
        : { pattern: toggleFlag(pattern, flag) };
    return (
      <button
        key={flag}
        class="code"
        title={FLAGS[flag]}
        aria-label={FLAGS[flag]}
        aria-pressed={isOption || (!fixed && hasFlag(pattern, flag))}
        disabled={fixed && !option}
        onClick={() => onChange(change)}
      >
        {flag}
      </button>
    );
  };
  return (
    <div class="toggles" role="group" aria-label="Flags">
      {(Object.keys(FLAGS) as Flag[]).map(toggle)}
      <button
        title="Search for the pattern as plain text"
        aria-pressed={fixed}
        onClick={() => onChange({ fixed: !fixed || undefined })}
      >
        Plain
      </button>
    </div>
  );
}
