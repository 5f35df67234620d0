import { history, historyKeymap, insertNewline, standardKeymap } from '@codemirror/commands';
import { Annotation, EditorSelection, EditorState, type Extension } from '@codemirror/state';
import {
  drawSelection,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from '@codemirror/view';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { highlighter, setHighlights, type Highlights } from './highlights.js';

interface EditorProps {
  label: string;
  value: string;
  /** Without it the text is read-only. */
  onChange?: (value: string) => void;
  /** A field grows with its text; a document fills its pane and has line numbers. */
  shape: 'field' | 'document';
  hint?: string;
  autoFocus?: boolean;
  highlights?: Highlights;
  /** A range to select and scroll to. */
  reveal?: { start: number; end: number };
}

const fromProps = Annotation.define<true>();

function nameSpecialCharacter(code: number): HTMLElement {
  const textContent = code === 13 ? 'CR' : code.toString(16).toUpperCase().padStart(2, '0');
  return Object.assign(document.createElement('span'), { className: 'special', textContent });
}

function extensionsFor({ label, shape, hint, onChange }: EditorProps): Extension {
  return [
    EditorView.cspNonce.of(document.querySelector<HTMLMetaElement>('meta[name=style-nonce]')?.content ?? ''),
    // CodeMirror would otherwise turn CRLF into LF: patterns would see another text, and offsets would be off.
    EditorState.lineSeparator.of('\n'),
    EditorState.readOnly.of(!onChange),
    EditorView.contentAttributes.of({ 'aria-label': label }),
    EditorView.lineWrapping,
    // The view takes dropped files, in any encoding.
    EditorView.domEventHandlers({ drop: (event) => (event.dataTransfer?.files.length ?? 0) > 0 }),
    highlightSpecialChars({ render: nameSpecialCharacter }),
    drawSelection(),
    highlighter,
    onChange ? history() : [],
    keymap.of([
      ...standardKeymap.filter(({ key }) => key !== 'Enter'),
      { key: 'Enter', run: insertNewline },
      ...historyKeymap,
    ]),
    shape === 'document' ? lineNumbers() : [],
    hint ? placeholder(hint) : [],
  ];
}

export function Editor(props: EditorProps): JSX.Element {
  const { value, shape, highlights, reveal } = props;
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>();
  const shown = useRef(value);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const reportEdits = EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (!docChanged || transactions.some((transaction) => transaction.annotation(fromProps))) return;
      latest.current.onChange?.((shown.current = state.doc.toString()));
    });
    const editor = new EditorView({
      doc: value,
      parent: host.current ?? undefined,
      extensions: [extensionsFor(props), reportEdits],
    });
    view.current = editor;
    // The arrow keys that move between tabs keep the focus there.
    if (props.autoFocus && !document.activeElement?.matches(':focus-visible')) editor.focus();
    return () => editor.destroy();
  }, []);

  useLayoutEffect(() => {
    if (value === shown.current) return;
    shown.current = value;
    view.current?.dispatch({
      changes: { from: 0, to: view.current.state.doc.length, insert: value },
      annotations: fromProps.of(true),
    });
  }, [value]);

  useLayoutEffect(() => view.current?.dispatch({ effects: setHighlights.of(highlights) }), [highlights]);

  useLayoutEffect(() => {
    if (!reveal || reveal.end > shown.current.length) return;
    const selection = EditorSelection.range(reveal.start, reveal.end);
    view.current?.dispatch({ selection, effects: EditorView.scrollIntoView(selection, { y: 'center' }) });
  }, [reveal]);

  return <div ref={host} class={`editor ${shape}`} />;
}
