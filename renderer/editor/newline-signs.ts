import { Decoration, EditorView } from '@codemirror/view';

const endsInNewline = Decoration.line({ class: 'ends-in-newline' });

/** Shows a sign at the end of each line that a newline follows. For short texts only. */
export const newlineSigns = EditorView.decorations.compute(['doc'], ({ doc }) =>
  Decoration.set(
    Array.from({ length: doc.lines - 1 }, (_, index) => endsInNewline.range(doc.line(index + 1).from)),
  ),
);
