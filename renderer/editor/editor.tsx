import { history, historyKeymap, insertNewline, isolateHistory, standardKeymap } from '@codemirror/commands';
import { search, searchKeymap } from '@codemirror/search';
import { Annotation, EditorSelection, EditorState, type Extension } from '@codemirror/state';
import {
  drawSelection,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from '@codemirror/view';
import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { highlighter, setHighlights, type Highlights } from './highlights.js';
import { newlineSigns } from './newline-signs.js';

export interface Range {
  start: number;
  end: number;
}

interface EditorProps {
  label: string;
  value: string;
  /** Without it the text is read-only. */
  onChange?: (value: string) => void;
  onCursor?: (position: number) => void;
  /** A field grows with its text; a document fills its pane and has line numbers. */
  shape: 'field' | 'document';
  hint?: string;
  invalid?: boolean;
  /** The editor takes the focus when this becomes true. */
  autoFocus?: boolean;
  highlights?: Highlights;
  /** A range to select and scroll to. */
  reveal?: Range;
  /** Read once, when the editor is made. */
  extension?: Extension;
  viewRef?: RefObject<EditorView>;
}

const fromProps = Annotation.define<true>();

function nameSpecialCharacter(code: number): HTMLElement {
  const textContent = code === 13 ? 'CR' : code.toString(16).toUpperCase().padStart(2, '0');
  return Object.assign(document.createElement('span'), { className: 'special', textContent });
}

/**
 * Handles typing over a selection. The browser would copy the old text's colours into an inline style, which the
 * Content Security Policy refuses.
 */
function typeOverSelection(event: InputEvent, view: EditorView): boolean {
  const selection = getSelection();
  if (event.inputType !== 'insertText' || selection?.type !== 'Range' || view.state.readOnly) return false;
  const range = selection.getRangeAt(0);
  const from = view.posAtDOM(range.startContainer, range.startOffset);
  const to = view.posAtDOM(range.endContainer, range.endOffset);
  const insert = event.data ?? '';
  view.dispatch({
    changes: { from, to, insert },
    selection: { anchor: from + insert.length },
    userEvent: 'input.type',
    scrollIntoView: true,
  });
  return true;
}

/** In a field, a newline is easily added by mistake. So it takes Shift+Enter there, and is shown with a sign. */
const SHAPES: Record<EditorProps['shape'], Extension> = {
  field: [keymap.of([{ key: 'Enter', run: () => true, shift: insertNewline }]), newlineSigns],
  document: [
    keymap.of([{ key: 'Enter', run: insertNewline, shift: insertNewline }, ...searchKeymap]),
    search(),
    lineNumbers(),
  ],
};

function extensionsFor({ label, shape, hint, onChange, extension = [] }: EditorProps): Extension {
  return [
    EditorView.cspNonce.of(document.querySelector<HTMLMetaElement>('meta[name=style-nonce]')?.content ?? ''),
    // CodeMirror would otherwise turn CRLF into LF: patterns would see another text, and offsets would be off.
    EditorState.lineSeparator.of('\n'),
    EditorState.readOnly.of(!onChange),
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
    EditorView.lineWrapping,
    // Leave dropped files to the surrounding view, which detects their encoding.
    EditorView.domEventHandlers({ drop: (event) => (event.dataTransfer?.files.length ?? 0) > 0 }),
    EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
    highlightSpecialChars({ render: nameSpecialCharacter }),
    drawSelection(),
    extension,
    highlighter,
    onChange ? history() : [],
    SHAPES[shape],
    keymap.of([...standardKeymap, ...historyKeymap]),
    hint ? placeholder(hint) : [],
  ];
}

export function Editor(props: EditorProps): JSX.Element {
  const { value, shape, highlights, reveal, autoFocus, invalid } = props;
  const host = useRef<HTMLDivElement>(null);
  const ownRef = useRef<EditorView>(null);
  const view = props.viewRef ?? ownRef;
  const shown = useRef(value);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const report = EditorView.updateListener.of(({ docChanged, selectionSet, transactions, state }) => {
      if (docChanged || selectionSet) latest.current.onCursor?.(state.selection.main.head);
      if (!docChanged || transactions.some((transaction) => transaction.annotation(fromProps))) return;
      latest.current.onChange?.((shown.current = state.doc.toString()));
    });
    const editor = new EditorView({
      doc: value,
      parent: host.current ?? undefined,
      extensions: [extensionsFor(props), report],
    });
    view.current = editor;
    return () => editor.destroy();
  }, []);

  useLayoutEffect(() => {
    // Do not take the focus while the user is moving between tabs with the arrow keys.
    if (autoFocus && !document.activeElement?.matches('[role=tab]:focus-visible')) view.current?.focus();
  }, [autoFocus]);

  useLayoutEffect(() => {
    if (value === shown.current) return;
    shown.current = value;
    view.current?.dispatch({
      changes: { from: 0, to: view.current.state.doc.length, insert: value },
      // Make this change one undo step of its own.
      annotations: [fromProps.of(true), isolateHistory.of('full')],
    });
  }, [value]);

  useLayoutEffect(() => view.current?.dispatch({ effects: setHighlights.of(highlights) }), [highlights]);

  useLayoutEffect(() => {
    if (!reveal || reveal.end > shown.current.length) return;
    const selection = EditorSelection.range(reveal.end, reveal.start);
    view.current?.dispatch({ selection, effects: EditorView.scrollIntoView(reveal.start, { y: 'center' }) });
  }, [reveal]);

  return <div ref={host} class={`editor ${shape}${invalid ? ' invalid' : ''}`} />;
}
