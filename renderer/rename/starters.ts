import type { PatternDraft, RenameOptions } from '../../protocol/draft.js';

export interface RenameStarter {
  name: string;
  /** Shows what it does. */
  example: string;
  draft: Pick<PatternDraft, 'pattern' | 'replace'> & Partial<PatternDraft>;
  options: RenameOptions;
}

/** A folder that was added is meant as its files. */
const FILES: RenameOptions = { stem: true, recursive: true, only: 'files' };
/** The files that a file manager keeps in a folder of photos, and does not show. */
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
  { name: 'Spaces to _', example: 'my_notes.txt', draft: { pattern: ' +', replace: '_' }, options: FILES },
];
