import { StateEffect, type EditorState, type Extension, type Range } from '@codemirror/state';
import {
  Decoration,
  ViewPlugin,
  WidgetType,
  type DecorationSet,
  type EditorView,
  type ViewUpdate,
} from '@codemirror/view';

/**
 * Ranges to highlight, as a flat array. Each entry takes `stride` numbers: its start and end, and then those of its
 * groups.
 */
export interface Highlights {
  offsets: number[];
  stride: number;
  kind: 'match' | 'new' | 'error' | 'blame';
}

export const MAX_SHOWN_GROUPS = 30;
const GROUP_COLOURS = 6;

/** A group has the same colour in the pattern, the subject and the table. */
export function groupClass(group: number): string {
  return `group-${((group - 1) % GROUP_COLOURS) + 1}`;
}

export const setHighlights = StateEffect.define<Highlights | undefined>();

/** A thin mark for a match that has no width on screen: an empty one, or a line feed. */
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

/** Turns one entry of the offsets into decorations. */
type Marker = (highlights: Highlights, index: number, state: EditorState) => Range<Decoration>[];

const markWhole: Marker = ({ offsets, stride, kind }, index, state) => {
  const [start = 0, end = 0] = offsets.slice(index * stride, index * stride + 2);
  const hasNoWidth = end - start <= 1 && state.sliceDoc(start, end).replace('\n', '') === '';
  if (hasNoWidth) return [Decoration.widget({ widget: new Caret(kind), side: 1 }).range(start)];
  // `inclusive` makes the mark also cover the sign that stands for a CR at its edge.
  return [
    Decoration.mark({ class: `marked ${kind}${index % 2 ? ' odd' : ''}`, inclusive: true }).range(start, end),
  ];
};

const markGroups: Marker = ({ offsets, stride }, index, state) => {
  const ranges: Range<Decoration>[] = [];
  for (let group = 1; group < stride / 2 && group <= MAX_SHOWN_GROUPS; group++) {
    const [start = 0, end = 0] = offsets.slice(index * stride + 2 * group, index * stride + 2 * group + 2);
    if (start < end && end <= state.doc.length)
      ranges.push(Decoration.mark({ class: `captured ${groupClass(group)}` }).range(start, end));
  }
  return ranges;
};

/** Only what is in view is decorated, so the number of matches does not matter. */
function decorate(
  { visibleRanges, viewport, state }: EditorView,
  highlights: Highlights,
  marker: Marker,
): DecorationSet {
  const { offsets, stride } = highlights;
  const ranges: Range<Decoration>[] = [];
  let index = 0;
  for (const { from, to } of visibleRanges.length > 0 ? visibleRanges : [viewport]) {
    for (index = Math.max(index, firstEndingAfter(highlights, from)); ; index++) {
      const [start = Infinity, end = 0] = offsets.slice(index * stride, index * stride + 2);
      if (start > to || end > state.doc.length) break;
      ranges.push(...marker(highlights, index, state));
    }
  }
  return Decoration.set(ranges, true);
}

function layer(marker: Marker): Extension {
  return ViewPlugin.fromClass(
    class {
      decorations = Decoration.none;
      private highlights: Highlights | undefined;

      update({ view, transactions, docChanged, viewportChanged, changes }: ViewUpdate): void {
        const effect = transactions
          .flatMap(({ effects }) => effects)
          .findLast((effect) => effect.is(setHighlights));
        if (effect) {
          this.highlights = effect.value;
          this.decorations = this.highlights ? decorate(view, this.highlights, marker) : Decoration.none;
        } else if (docChanged) {
          // The offsets are now out of date. The existing marks move with the text until new ones arrive.
          this.highlights = undefined;
          this.decorations = this.decorations.map(changes);
        } else if (viewportChanged && this.highlights) {
          this.decorations = decorate(view, this.highlights, marker);
        }
      }
    },
    { decorations: (plugin) => plugin.decorations },
  );
}

/** The earlier layer is drawn inside the later one. */
export const highlighter: Extension = [layer(markGroups), layer(markWhole)];
