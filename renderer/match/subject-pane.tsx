import { openSearchPanel } from '@codemirror/search';
import type { EditorView } from '@codemirror/view';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { Select } from '../controls.js';
import { Editor, type Range } from '../editor/editor.js';
import type { Highlights } from '../editor/highlights.js';
import { formatCount, oneLine } from '../format.js';
import { useShortcuts } from '../use-shortcuts.js';
import type { OpenedFile } from './use-file.js';

const ENCODINGS = [
  ...['UTF-8', 'UTF-16LE', 'UTF-16BE', 'UTF-32LE', 'UTF-32BE'],
  ...[1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874].map((page) => `Windows-${page}`),
  ...[
    'ISO-8859-2',
    'ISO-8859-5',
    'ISO-8859-7',
    'ISO-8859-15',
    'KOI8-R',
    'CP437',
    'CP850',
    'CP866',
    'Macintosh',
  ],
  ...['Shift_JIS', 'EUC-JP', 'GB18030', 'Big5', 'EUC-KR'],
];

interface SubjectPaneProps {
  subject: string;
  file: OpenedFile;
  highlights: Highlights | undefined;
  reveal: Range | undefined;
  /** Whether the view is visible, and so Ctrl+F is bound. */
  shown: boolean;
  onChange: (subject: string) => void;
}

export function SubjectPane({
  subject,
  file,
  highlights,
  reveal,
  shown,
  onChange,
}: SubjectPaneProps): JSX.Element {
  const view = useRef<EditorView>(null);
  useShortcuts({ f: () => view.current && openSearchPanel(view.current) }, shown);
  const { name, encoding } = file.current ?? {};
  return (
    <section class="card pane" aria-label="Subject pane">
      <header class="row">
        <h2>{encoding ? oneLine(name ?? '', 60) : 'Subject'}</h2>
        <span class="muted grows">{subject !== '' && formatCount(subject.length, 'character')}</span>
        {encoding !== undefined && (
          <Select
            label="Encoding of the file"
            value={encoding}
            options={Object.fromEntries(
              [...ENCODINGS, encoding].map((known) => [known, known || 'Encoding…']),
            )}
            onChange={(chosen) => void file.readAs(chosen)}
          />
        )}
      </header>
      <Editor
        label="Subject"
        shape="document"
        hint="Type or paste a text, or drop a file here"
        value={subject}
        highlights={highlights}
        reveal={reveal}
        viewRef={view}
        onChange={onChange}
      />
    </section>
  );
}

export function OpenButton({ file, shown }: Pick<SubjectPaneProps, 'file' | 'shown'>): JSX.Element {
  const picker = useRef<HTMLInputElement>(null);
  useShortcuts({ o: () => picker.current?.click() }, shown);
  const onPick = ({ currentTarget: input }: JSX.TargetedEvent<HTMLInputElement>): void => {
    void file.open(input.files?.[0]).then(() => (input.value = ''));
  };
  return (
    <>
      <button onClick={() => picker.current?.click()}>Open…</button>
      <input ref={picker} type="file" hidden onChange={onPick} />
    </>
  );
}
