import { StateEffect, type Range } from '@codemirror/state';
import {
  Decoration,
  ViewPlugin,
  WidgetType,
  type DecorationSet,
  type EditorView,
  type ViewUpdate,
} from '@codemirror/view';

/** Ranges to mark: each starts `stride` numbers after the one before, with its start and its end. */
export interface Highlights {
  offsets: number[];
  stride: number;
  kind: 'match' | 'error';
}

export const setHighlights = StateEffect.define<Highlights | undefined>();

/** Shows where a match is empty, or just a line feed. */
class Caret extends WidgetType {
  constructor(private readonly kind: string) {
    super();
  }

  override eq(other: Caret): boolean {
    return other.kind === this.kind;
  }

  toDOM(): HTMLElement {
    return Object.assign(document.createElement('span'), { className: `caret ${this.kind}` });
  }
}

function firstEndingAfter({ offsets, stride }: Highlights, position: number): number {
  let low = 0;
  for (let high = offsets.length / stride; low < high;) {
    const middle = (low + high) >> 1;
    if ((offsets[middle * stride + 1] ?? 0) < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Only what is in view is decorated, so the number of matches does not matter. */
function decorate({ visibleRanges, viewport, state }: EditorView, highlights: Highlights): DecorationSet {
  const { offsets, stride, kind } = highlights;
  const ranges: Range<Decoration>[] = [];
  let index = 0;
  for (const { from, to } of visibleRanges.length > 0 ? visibleRanges : [viewport]) {
    for (index = Math.max(index, firstEndingAfter(highlights, from)); ; index++) {
      const [start = Infinity, end = 0] = offsets.slice(index * stride, index * stride + 2);
      if (start > to || end > state.doc.length) break;
      // An inclusive mark also takes in the sign for a CR at its edge.
      const mark = Decoration.mark({ class: `marked ${kind}${index % 2 ? ' odd' : ''}`, inclusive: true });
      const hasNoWidth = end - start <= 1 && state.sliceDoc(start, end).replace('\n', '') === '';
      ranges.push(
        hasNoWidth
          ? Decoration.widget({ widget: new Caret(kind), side: 1 }).range(start)
          : mark.range(start, end),
      );
    }
  }
  return Decoration.set(ranges, true);
}

export const highlighter = ViewPlugin.fromClass(
  class {
    decorations = Decoration.none;
    private highlights: Highlights | undefined;

    update({ view, transactions, docChanged, viewportChanged, changes }: ViewUpdate): void {
      const effect = transactions
        .flatMap(({ effects }) => effects)
        .findLast((effect) => effect.is(setHighlights));
      if (effect) {
        this.highlights = effect.value;
        this.decorations = this.highlights ? decorate(view, this.highlights) : Decoration.none;
      } else if (docChanged) {
        // The offsets are out of date now. What is drawn moves with the text until new ones come.
        this.highlights = undefined;
        this.decorations = this.decorations.map(changes);
      } else if (viewportChanged && this.highlights) {
        this.decorations = decorate(view, this.highlights);
      }
    }
  },
  { decorations: (plugin) => plugin.decorations },
);
