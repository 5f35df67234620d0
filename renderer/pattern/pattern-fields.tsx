import { Compartment } from '@codemirror/state';
import { highlightWhitespace, type EditorView } from '@codemirror/view';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { HintsRequest } from '../../protocol/bridge.js';
import type { PatternDraft } from '../../protocol/draft.js';
import type { XypcreError } from '../../protocol/errors.js';
import { Editor, type Range } from '../editor/editor.js';
import type { Highlights } from '../editor/highlights.js';
import { completion } from './completion.js';
import { PatternOptions } from './pattern-options.js';
import { ReplacementField } from './replacement-field.js';
import { patternKind, syntaxColours } from './syntax-colours.js';

const PLACEHOLDERS = {
  search: ['What to find', ''],
  replace: ['What to find', 'What to put in its place'],
  rename: ['What to find in each name', 'What to put in its place'],
} as const;

const kindSlot = new Compartment();

interface PatternFieldsProps {
  draft: PatternDraft;
  use: HintsRequest['use'];
  /** The version of PCRE2. */
  version: string;
  error: XypcreError | undefined;
  /** The part of the pattern that a diagnosis has blamed. */
  blamed?: Range | null;
  /** The part whose explanation the user is pointing at. */
  pointed?: Range;
  /** The pattern takes the focus when this becomes true. */
  shown: boolean;
  onChange: (change: Partial<PatternDraft>) => void;
  onCursor?: (position: number) => void;
}

export function PatternFields({
  draft,
  use,
  version,
  error,
  blamed,
  pointed,
  shown,
  onChange,
  onCursor,
}: PatternFieldsProps): JSX.Element {
  const { pattern, fixed = false } = draft;
  const view = useRef<EditorView>(null);
  useLayoutEffect(
    () => view.current?.dispatch({ effects: kindSlot.reconfigure(patternKind.of({ fixed, version })) }),
    [fixed, version],
  );

  // When quick match is called up, typing replaces the old pattern.
  useLayoutEffect(() => {
    if (use === 'rename') return undefined;
    const selectAll = (): void => {
      view.current?.dispatch({ selection: { anchor: 0, head: view.current.state.doc.length } });
      view.current?.focus();
    };
    if (!document.activeElement?.matches('[role=tab]')) selectAll();
    return window.xypcre.listen((event) => event.type === 'view' && event.view === 'match' && selectAll());
  }, []);

  const marks = useMemo((): Highlights | undefined => {
    if (pointed) return { offsets: [pointed.start, pointed.end], stride: 2, kind: 'match' };
    if (blamed) return { offsets: [blamed.start, blamed.end], stride: 2, kind: 'blame' };
    const offset = error?.details.offset;
    if (offset === undefined) return undefined;
    const [character = ''] = pattern.slice(offset, offset + 2);
    return { offsets: [offset, offset + character.length], stride: 2, kind: 'error' };
  }, [error, blamed, pointed]);

  return (
    <div class="fields">
      <span class="label">Pattern</span>
      <Editor
        label="Pattern"
        shape="field"
        hint={PLACEHOLDERS[use][0]}
        autoFocus={shown}
        value={pattern}
        invalid={error?.kind === 'bad_pattern'}
        highlights={marks}
        extension={[kindSlot.of([]), syntaxColours, completion, highlightWhitespace()]}
        viewRef={view}
        onChange={(value) => onChange({ pattern: value })}
        onCursor={onCursor}
      />
      <PatternOptions draft={draft} use={use} onChange={onChange} />
      <div class="replacement" hidden={use === 'search'}>
        <span class="label">Replace</span>
        <ReplacementField
          draft={draft}
          isRename={use === 'rename'}
          hint={PLACEHOLDERS[use][1]}
          invalid={error?.kind === 'bad_replacement'}
          onChange={onChange}
        />
      </div>
    </div>
  );
}
