import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import * as words from '../../core/syntax/vocabulary.js';
import { patternKind } from './syntax-colours.js';

function offer(table: Record<string, string>, before: string, after = ''): Completion[] {
  return Object.entries(table).map(([word, detail]) => ({ label: before + word + after, detail }));
}

/** For each prefix that can be typed, the completions to offer. */
const OFFERS: [typed: RegExp, options: Completion[]][] = [
  [
    /\\[pP]\{\w*$/,
    [
      ...offer(words.PROPERTIES, '\\p{', '}'),
      ...offer(words.PROPERTIES, '\\P{', '}').map((option) => ({
        ...option,
        detail: `not ${option.detail}`,
      })),
    ],
  ],
  [/\(\*\w*$/, [...offer(words.SETTINGS, '(*', ')'), ...offer(words.VERBS, '(*', ')')]],
  [
    /\(\?<?$/,
    [
      ...offer(words.GROUP_OPENERS, '(?'),
      { label: '(?<name>', detail: 'a group that captures by name' },
      ...offer(words.FLAG_LETTERS, '(?', ')').slice(0, 7),
    ],
  ],
  [
    /\\$/,
    offer(
      {
        ...words.SET_ESCAPES,
        ...words.SEQUENCE_ESCAPES,
        ...words.ANCHOR_ESCAPES,
        ...words.CHARACTER_ESCAPES,
        'p{': 'a character with a Unicode property',
        Q: 'plain text, up to \\E',
      },
      '\\',
    ),
  ],
];

function complete({ state, pos }: CompletionContext): CompletionResult | null {
  if (state.facet(patternKind).fixed) return null;
  // Mask escaped backslashes and parentheses, which start no completion.
  const typed = state.sliceDoc(0, pos).replace(/\\[\\(]/g, '__');
  for (const [start, options] of OFFERS) {
    const [found] = start.exec(typed.slice(-40)) ?? [];
    if (found)
      return {
        from: pos - found.length,
        options: options.filter(({ label }) => label.startsWith(found)),
        filter: false,
      };
  }
  return null;
}

export const completion = autocompletion({
  override: [complete],
  icons: false,
  activateOnCompletion: ({ label }) => label.endsWith('{'),
});
