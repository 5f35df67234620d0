import type { Locations } from '../../protocol/contract.js';

/** A spreadsheet would run a cell that starts like this as a formula. A plain number is left alone. */
const LOOKS_LIKE_FORMULA = /^(?![+-]\d+(?:[.,]\d+)?$)\s*[=+@-]/;

function cellOf(text: string): string {
  const safe = LOOKS_LIKE_FORMULA.test(text) ? `'${text}` : text;
  return /[\t\r\n"]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** The groups of each match as tab-separated values, under their names. Spreadsheets paste that as a table. */
export function tableOfGroups(subject: string, { names, offsets }: Locations): string {
  const stride = 2 * (names.length + 1);
  const rows = [names.map((name, index) => name ?? `Group ${index + 1}`)];
  for (let at = 0; at < offsets.length; at += stride)
    rows.push(
      names.map((_, index) => subject.slice(offsets[at + 2 * index + 2], offsets[at + 2 * index + 3])),
    );
  return rows.map((cells) => `${cells.map(cellOf).join('\t')}\n`).join('');
}
