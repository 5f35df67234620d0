import { Compartment } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { ReplaceMode } from '../../protocol/contract.js';
import type { PatternDraft } from '../../protocol/draft.js';
import type { XypcreError } from '../../protocol/errors.js';
import { NumberField, Select } from '../controls.js';
import { Editor, type Range } from '../editor/editor.js';
import type { Highlights } from '../editor/highlights.js';
import { completion } from './completion.js';
import { FlagToggles } from './flag-toggles.js';
import { isPlainText, syntaxColours } from './syntax-colours.js';

const MODES: Record<ReplaceMode, string> = {
  xypcre: 'Groups: $1',
  extended: 'Extended: \\U \\n',
  literal: 'Literal text',
};

const plainText = new Compartment();

interface PatternFieldsProps {
  draft: PatternDraft;
  replaces: boolean;
  /** The fields' placeholders. */
  examples: [pattern: string, replace: string];
  error: XypcreError | undefined;
  /** The part of the pattern that is to blame for its being slow. */
  blamed?: Range | null;
  /** The pattern takes the focus when this becomes true. */
  shown: boolean;
  onChange: (change: Partial<PatternDraft>) => void;
  onCursor?: (position: number) => void;
}

export function PatternFields({
  draft,
  replaces,
  examples,
  error,
  blamed,
  shown,
  onChange,
  onCursor,
}: PatternFieldsProps): JSX.Element {
  const { pattern, replace, mode, max, fixed = false } = draft;
  const view = useRef<EditorView>(null);
  useLayoutEffect(
    () => view.current?.dispatch({ effects: plainText.reconfigure(isPlainText.of(fixed)) }),
    [fixed],
  );

  const marks = useMemo((): Highlights | undefined => {
    if (blamed) return { offsets: [blamed.start, blamed.end], stride: 2, kind: 'blame' };
    const offset = error?.details.offset;
    if (offset === undefined) return undefined;
    const [character = ''] = pattern.slice(offset, offset + 2);
    return { offsets: [offset, offset + character.length], stride: 2, kind: 'error' };
  }, [error, blamed]);

  return (
    <div class="fields">
      <span class="label">Pattern</span>
      <Editor
        label="Pattern"
        shape="field"
        hint={examples[0]}
        autoFocus={shown}
        value={pattern}
        invalid={error?.kind === 'bad_pattern'}
        highlights={marks}
        extension={[plainText.of([]), syntaxColours, completion]}
        viewRef={view}
        onChange={(value) => onChange({ pattern: value })}
        onCursor={onCursor}
      />
      <FlagToggles draft={draft} onChange={onChange} />
      <div class="replacement" hidden={!replaces}>
        <span class="label">Replace</span>
        <Editor
          label="Replacement"
          shape="field"
          hint={examples[1]}
          value={replace}
          invalid={error?.kind === 'bad_replacement'}
          onChange={(value) => onChange({ replace: value })}
        />
        <div class="row">
          <Select
            label="Replacement mode"
            value={mode}
            options={MODES}
            onChange={(value) => onChange({ mode: value })}
          />
          <NumberField
            label="At most"
            placeholder="all"
            value={max}
            min={1}
            onChange={(value) => onChange({ max: value })}
          />
        </div>
      </div>
    </div>
  );
}
