export interface TextRecord {
  text: string;
  /** As it stood; empty after a last record that had none. */
  terminator: string;
}

/** Cuts text that comes in pieces into lines (LF, CRLF or CR), or into NUL-ended records. */
export function* splitRecords(pieces: Iterable<string>, nulEnded: boolean): Generator<TextRecord> {
  // A CR that ends a piece is held back: its LF may start the next.
  const terminators = nulEnded ? /\0/g : /\r\n|\n|\r(?!$)/g;
  let begun = '';
  let heldBack = '';
  for (const next of pieces) {
    const piece = heldBack + next;
    let start = 0;
    for (let found = terminators.exec(piece); found; found = terminators.exec(piece)) {
      yield { text: begun + piece.slice(start, found.index), terminator: found[0] };
      begun = '';
      start = terminators.lastIndex;
    }
    heldBack = !nulEnded && piece.endsWith('\r') ? '\r' : '';
    begun += piece.slice(start, piece.length - heldBack.length);
  }
  if (begun || heldBack) yield { text: begun, terminator: heldBack };
}
