import type { Action, SavedPattern } from '../../protocol/contract.js';

/** Patterns to start from. Each has a sample, and the result that it gives on that, which a test checks. */
export interface Starter extends SavedPattern {
  action: Action;
  subject: string;
  result: string | string[];
}

export const STARTERS: Record<'File names' | 'Clipboard text', Starter[]> = {
  'File names': [
    {
      name: 'Find dates',
      action: 'match',
      pattern: '(?<year>\\d{4})-?(?<month>\\d\\d)-?(?<day>\\d\\d)',
      subject: 'IMG_20240612_beach.jpg\nInvoice 2023-11-05.pdf\nnotes.txt\nScreenshot_20250102.png',
      result: ['20240612', '2023-11-05', '20250102'],
    },
    {
      name: 'Date first',
      action: 'replace',
      pattern: '(?m)^(?:IMG|VID|PXL)_(\\d{4})(\\d\\d)(\\d\\d)_',
      replace: '$1-$2-$3 ',
      subject: 'IMG_20240612_beach.jpg\nVID_20231224_tree.mp4',
      result: '2024-06-12 beach.jpg\n2023-12-24 tree.mp4',
    },
    {
      name: 'Dots and underscores to spaces',
      action: 'replace',
      pattern: '_+|(?<=.)\\.(?=.*\\.)',
      replace: ' ',
      subject: 'annual.report_2024.final.pdf\nmy__notes.txt',
      result: 'annual report 2024 final.pdf\nmy notes.txt',
    },
    {
      name: 'Drop “(1)” and “- Copy”',
      action: 'replace',
      pattern: '(?m)(?: - Copy| \\(\\d+\\))++(?=(?:\\.\\w+)?$)',
      replace: '',
      subject: 'report (1).pdf\nbudget - Copy (2).xlsx\nAlbum (2019) live.mp3',
      result: 'report.pdf\nbudget.xlsx\nAlbum (2019) live.mp3',
    },
    {
      name: 'Lower-case extension',
      action: 'replace',
      pattern: '(?m)\\.\\w+$',
      replace: '\\L$0',
      mode: 'extended',
      subject: 'DSC_0042.JPG\nRead Me.Txt',
      result: 'DSC_0042.jpg\nRead Me.txt',
    },
    {
      name: 'Pad single digits',
      action: 'replace',
      pattern: '(?<![\\d.])\\b\\d\\b',
      replace: '0$0',
      subject: 'Track 1.mp3\nTrack 12.mp3',
      result: 'Track 01.mp3\nTrack 12.mp3',
    },
  ],
  'Clipboard text': [
    {
      name: 'Find web addresses',
      action: 'match',
      pattern: 'https?://[^\\s<>"]*[^\\s<>".,;:!?)]',
      subject: 'See https://example.com/docs/getting-started?page=2, or (http://example.org/faq).',
      result: ['https://example.com/docs/getting-started?page=2', 'http://example.org/faq'],
    },
    {
      name: 'Find e-mail addresses',
      action: 'match',
      pattern: '(?<![\\w.+-])[\\w.+-]++@[\\w-]++(?:\\.[\\w-]++)+',
      subject: 'Write to info@example.com or sales+eu@shop.example.org.',
      result: ['info@example.com', 'sales+eu@shop.example.org'],
    },
    {
      name: 'Trim each line',
      action: 'replace',
      pattern: '(?m)^\\h+|(?<!\\h)\\h++$',
      replace: '',
      subject: '  one  \n\ttwo words ',
      result: 'one\ntwo words',
    },
    {
      name: 'Join wrapped lines',
      action: 'replace',
      pattern: '(?<=\\S)\\h*+\\R\\h*+(?=\\S)',
      replace: ' ',
      subject: 'A line that\nwas wrapped.\n\nThe next\nparagraph.',
      result: 'A line that was wrapped.\n\nThe next paragraph.',
    },
    {
      name: 'Split a list',
      action: 'split',
      pattern: '[,;]\\s*',
      subject: 'red, green;blue',
      result: ['red', 'green', 'blue'],
    },
  ],
};

export const ALL_STARTERS: Starter[] = Object.values(STARTERS).flat();
