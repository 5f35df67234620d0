export interface TextRecord {
  text: string;
  /** The line end or NUL that followed the text. Empty if the input ends without one. */
  terminator: string;
}

/** Cuts text into lines (ending in LF, CRLF or CR), or into NUL-ended records. */
export function* splitRecords(text: string, nulEnded: boolean): Generator<TextRecord> {
  const terminators = nulEnded ? /\0/g : /\r\n|\n|\r/g;
  let start = 0;
  for (let found = terminators.exec(text); found; found = terminators.exec(text)) {
    yield { text: text.slice(start, found.index), terminator: found[0] };
    start = terminators.lastIndex;
  }
  if (start < text.length) yield { text: text.slice(start), terminator: '' };
}
