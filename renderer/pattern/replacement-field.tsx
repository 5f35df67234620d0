import { Compartment } from '@codemirror/state';
import { highlightWhitespace, type EditorView } from '@codemirror/view';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { PatternDraft } from '../../protocol/draft.js';
import { Editor } from '../editor/editor.js';
import { Menu, type MenuItem } from '../popover.js';
import {
  CASE_CHANGES,
  replacementSyntax,
  vocabulary,
  vocabularyOf,
  type Insertion,
} from './replacement-syntax.js';

const known = new Compartment();

interface ReplacementFieldProps {
  draft: PatternDraft;
  isRename: boolean;
  hint: string;
  invalid: boolean;
  onChange: (change: Partial<PatternDraft>) => void;
}

export function ReplacementField({
  draft,
  isRename,
  hint,
  invalid,
  onChange,
}: ReplacementFieldProps): JSX.Element {
  const view = useRef<EditorView>(null);
  const words = useMemo(() => vocabularyOf(draft, isRename), [draft.pattern, draft.fixed, draft.mode]);
  useLayoutEffect(
    () => view.current?.dispatch({ effects: known.reconfigure(vocabulary.of(words)) }),
    [words],
  );

  const itemFor = ({ text, meaning }: Insertion): MenuItem => ({
    label: meaning,
    detail: text,
    onChoose() {
      view.current?.dispatch(view.current.state.replaceSelection(text));
      view.current?.focus();
      if (text.startsWith('\\')) onChange({ mode: 'extended' });
      else if (draft.mode === 'literal') onChange({ mode: 'xypcre' });
    },
  });
  return (
    <>
      <Editor
        label="Replacement"
        shape="field"
        hint={hint}
        value={draft.replace}
        invalid={invalid}
        extension={[known.of([]), replacementSyntax, highlightWhitespace()]}
        viewRef={view}
        onChange={(replace) => onChange({ replace })}
      />
      <div class="row">
        <Menu
          label="Insert"
          sections={{
            'Of the item': words.fields.map(itemFor),
            'Of the match': words.groups.map(itemFor),
            Case: CASE_CHANGES.map(itemFor),
          }}
        />
      </div>
    </>
  );
}
