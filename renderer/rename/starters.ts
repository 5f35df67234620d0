import type { PatternDraft, RenameOptions } from '../../protocol/draft.js';

export interface RenameStarter {
  name: string;
  /** A sample result, for the tooltip. */
  example: string;
  draft: Pick<PatternDraft, 'pattern' | 'replace'> & Partial<PatternDraft>;
  options: RenameOptions;
}

/** The starters rename the files inside any folder that was added. */
const FILES: RenameOptions = { stem: true, recursive: true, only: 'files' };
/** Hidden files, and the ones that Explorer keeps in a folder of photos. */
const UNSEEN = '\\.|Thumbs$|desktop$';
const NUMBERED = { pattern: `^(?!${UNSEEN}).+`, replace: '${#folder} ${#}' };
const COUNTING: RenameOptions = { ...FILES, pad: 3, perFolder: true, keepPairs: true };

export const RENAME_STARTERS: RenameStarter[] = [
  {
    name: 'Number by date',
    example: 'Rome 001.jpg',
    draft: NUMBERED,
    options: { ...COUNTING, sort: 'date' },
  },
  { name: 'Number by name', example: 'Rome 001.jpg', draft: NUMBERED, options: COUNTING },
  {
    name: 'Put the date first',
    example: '2024-05-01 beach.jpg',
    draft: { pattern: `^(?!${UNSEEN}|\\d{4}-\\d\\d-\\d\\d)`, replace: '${#date} ' },
    options: { ...FILES, keepPairs: true },
  },
  {
    name: 'Pad numbers',
    example: 'ep 007.mkv',
    draft: { pattern: '\\d+', replace: '${#number}' },
    options: { ...FILES, pad: 3 },
  },
  {
    name: 'Lower case',
    example: 'read me.txt',
    draft: { pattern: '^[^.].*', replace: '\\L$0', mode: 'extended' },
    options: { ...FILES, stem: false },
  },
  {
    name: 'Title Case',
    example: 'Read Me.txt',
    draft: { pattern: "(?<![\\pL\\pN'’])(?<!^\\.)\\pL[\\pL'’]*", replace: '\\u\\L$0', mode: 'extended' },
    options: FILES,
  },
  { name: 'Spaces to _', example: 'my_notes.txt', draft: { pattern: ' +', replace: '_' }, options: FILES },
];
