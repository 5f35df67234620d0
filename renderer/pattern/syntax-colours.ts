import { Facet, StateField, type EditorState, type Extension, type Range } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';
import { parsePattern } from '../../core/syntax/parse.js';
import type { Token } from '../../core/syntax/token.js';
import { groupClass } from '../editor/highlights.js';

interface PatternKind {
  /** The pattern is literal text, and so gets no colours. */
  fixed?: boolean;
  /** The version of PCRE2. */
  version?: string;
}

export const patternKind = Facet.define<PatternKind, PatternKind>({ combine: ([kind = {}]) => kind });

function parse(state: EditorState): Token[] {
  const { fixed, version } = state.facet(patternKind);
  return fixed ? [] : parsePattern(state.doc.toString(), { version }).tokens;
}

export const tokensField = StateField.define<Token[]>({
  create: parse,
  update: (tokens, { docChanged, reconfigured, state }) =>
    docChanged || reconfigured ? parse(state) : tokens,
});

function mark(className: string, start: number, end: number): Range<Decoration> {
  return Decoration.mark({ class: className }).range(start, end);
}

function tokenColours(state: EditorState): DecorationSet {
  const coloured = state.field(tokensField).filter(({ kind }) => kind !== 'literal');
  return Decoration.set(
    coloured.map(({ kind, start, end, group }) =>
      mark(`syntax-${kind} ${group ? groupClass(group) : ''}`, start, end),
    ),
  );
}

function groupBackgrounds(state: EditorState): DecorationSet {
  const openers = state
    .field(tokensField)
    .filter(({ kind, partner }) => kind === 'capture' && partner !== undefined);
  return Decoration.set(
    openers.map(({ start, partner = 0, group = 0 }) =>
      mark(`in-group ${groupClass(group)}`, start, partner + 1),
    ),
    true,
  );
}

/** The bracket beside the cursor, and the other one of its pair. */
function matchingBrackets(state: EditorState): DecorationSet {
  const { head } = state.selection.main;
  const tokens = state.field(tokensField);
  const near = tokens.find(
    ({ start, end, partner }) => partner !== undefined && start <= head && head <= end,
  );
  const pair = near ? tokens.filter(({ start }) => start === near.start || start === near.partner) : [];
  return Decoration.set(pair.map(({ start, end }) => mark('paired', start, end)));
}

/** An earlier set of marks is drawn inside a later one. */
export const syntaxColours: Extension = [
  tokensField,
  EditorView.decorations.compute([tokensField], tokenColours),
  EditorView.decorations.compute([tokensField, 'selection'], matchingBrackets),
  EditorView.decorations.compute([tokensField], groupBackgrounds),
];
