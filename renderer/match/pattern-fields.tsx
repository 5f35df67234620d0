import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Draft } from '../../protocol/bridge.js';
import type { ReplaceMode } from '../../protocol/contract.js';
import type { XypcreError } from '../../protocol/errors.js';
import { Select } from '../controls.js';
import { Editor } from './editor.js';
import type { Highlights } from './highlights.js';
import { FLAGS, hasFlag, toggleFlag, type Flag } from './inline-flags.js';

const MODES: Record<ReplaceMode, string> = {
  xypcre: 'Groups: $1',
  extended: 'Extended: \\U \\n',
  literal: 'Literal text',
};

interface PatternFieldsProps {
  draft: Draft;
  error: XypcreError | undefined;
  onChange: (change: Partial<Draft>) => void;
}

export function PatternFields({
  draft: { pattern, action, replace, mode },
  error,
  onChange,
}: PatternFieldsProps): JSX.Element {
  const errorPlace = useMemo((): Highlights | undefined => {
    const offset = error?.details.offset;
    if (offset === undefined) return undefined;
    const [character = ''] = pattern.slice(offset, offset + 2);
    return { offsets: [offset, offset + character.length], stride: 2, kind: 'error' };
  }, [error]);

  return (
    <div class="fields" data-error={error?.kind}>
      <span class="label">Pattern</span>
      <Editor
        label="Pattern"
        shape="field"
        hint="(?<year>\d{4})-\d\d"
        autoFocus
        value={pattern}
        highlights={errorPlace}
        onChange={(value) => onChange({ pattern: value })}
      />
      <div class="toggles" role="group" aria-label="Flags">
        {(Object.keys(FLAGS) as Flag[]).map((flag) => (
          <button
            key={flag}
            title={FLAGS[flag]}
            aria-label={FLAGS[flag]}
            aria-pressed={hasFlag(pattern, flag)}
            onClick={() => onChange({ pattern: toggleFlag(pattern, flag) })}
          >
            {flag}
          </button>
        ))}
      </div>
      {action === 'replace' && (
        <>
          <span class="label">Replace</span>
          <Editor
            label="Replacement"
            shape="field"
            hint="${year}"
            value={replace}
            onChange={(value) => onChange({ replace: value })}
          />
          <Select
            label="Replacement mode"
            value={mode}
            options={MODES}
            onChange={(value) => onChange({ mode: value })}
          />
        </>
      )}
    </div>
  );
}
