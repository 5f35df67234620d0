import { autocompletion, type CompletionContext, type CompletionResult } from '@codemirror/autocomplete';
import { Facet, type EditorState, type Extension } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';
import { parsePattern } from '../../core/syntax/parse.js';
import type { ReplaceMode } from '../../protocol/contract.js';
import type { PatternDraft } from '../../protocol/draft.js';
import { groupClass } from '../editor/highlights.js';

/** Something that can be inserted into a replacement. */
export interface Insertion {
  text: string;
  meaning: string;
  /** Set for a group of the pattern. */
  group?: number;
}

/** Everything that this replacement can refer to. It drives the colours, the completion and the Insert menu. */
export interface Vocabulary {
  mode: ReplaceMode;
  fields: Insertion[];
  groups: Insertion[];
}

const FIELDS: Insertion[] = [
  { text: '${#}', meaning: 'Counter' },
  { text: '${#date}', meaning: 'Date modified' },
  { text: '${#date:YYYY-MM-DD hh.mm.ss}', meaning: 'Date and time modified' },
  { text: '${#folder}', meaning: 'Name of the folder' },
  { text: '${#number}', meaning: 'The match, as a number to pad or shift' },
];

/** These need the extended mode. */
export const CASE_CHANGES: Insertion[] = [
  { text: '\\U', meaning: 'Upper case from here' },
  { text: '\\L', meaning: 'Lower case from here' },
  { text: '\\E', meaning: 'End the change of case' },
  { text: '\\u', meaning: 'One capital' },
];

export function vocabularyOf({ pattern, fixed, mode }: PatternDraft, isRename: boolean): Vocabulary {
  const captures = fixed ? [] : parsePattern(pattern).tokens.filter(({ kind }) => kind === 'capture');
  const groups = captures.map(({ start, end, group }): Insertion => {
    const name = /[<'](.+)[>']$/.exec(pattern.slice(start, end))?.[1];
    return { text: name ? `\${${name}}` : `$${group}`, meaning: `Group ${name ?? group}`, group };
  });
  return {
    mode,
    fields: isRename ? FIELDS : [],
    groups: [{ text: '$0', meaning: 'The whole match' }, ...groups],
  };
}

export const vocabulary = Facet.define<Vocabulary, Vocabulary>({
  combine: ([known]) => known ?? { mode: 'literal', fields: [], groups: [] },
});

const SPECIAL = /\$\{#[^}]*\}|[$\\]\d+|\$\{[\p{L}\p{N}_]+\}|\\[!-/:-@[-`{-~ULEulnrt]/gu;

function classOf(text: string, { mode, fields, groups }: Vocabulary): string | undefined {
  if (text.startsWith('${#')) return fields.length > 0 ? 'syntax-anchor' : undefined;
  if (/^\\[a-z]/i.test(text)) return mode === 'extended' ? 'syntax-escape' : undefined;
  if (/^\\\D/.test(text)) return 'syntax-escape';
  const group = Number(text.replace(/[$\\{}]/g, '')) || groups.find((known) => known.text === text)?.group;
  return `syntax-capture ${group ? `in-group ${groupClass(group)}` : ''}`;
}

function colours(state: EditorState): DecorationSet {
  const known = state.facet(vocabulary);
  const found = known.mode === 'literal' ? [] : [...state.doc.toString().matchAll(SPECIAL)];
  return Decoration.set(
    found.flatMap(({ 0: text, index }) => {
      const name = classOf(text, known);
      return name ? Decoration.mark({ class: name }).range(index, index + text.length) : [];
    }),
  );
}

function complete({ state, pos }: CompletionContext): CompletionResult | null {
  const { mode, fields, groups } = state.facet(vocabulary);
  // Escaped backslashes and dollar signs are masked, as they start no completion.
  const [typed] = /\$(?:\{#?\w*)?$|\\$/.exec(state.sliceDoc(0, pos).replace(/\\[\\$]/g, '__')) ?? [];
  if (typed === undefined || mode === 'literal') return null;
  const options = [...groups, ...fields, ...(mode === 'extended' ? CASE_CHANGES : [])]
    .filter(({ text }) => text.startsWith(typed))
    .map(({ text, meaning }) => ({ label: text, detail: meaning }));
  return { from: pos - typed.length, options, filter: false };
}

export const replacementSyntax: Extension = [
  EditorView.decorations.compute(['doc', vocabulary], colours),
  autocompletion({ override: [complete], icons: false }),
];
