import { splitRecords as splitText } from '../../core/encodings/records.js';
import { readText } from '../../core/files/text-input.js';

/** A source that gives one piece at each read, as a pipe may. */
export function sourceOf(pieces: (string | Buffer)[]) {
  const left = pieces.map((piece) => Buffer.from(piece)).filter((piece) => piece.length > 0);
  return { read: (into: Buffer, offset: number) => left.shift()?.copy(into, offset) ?? 0 };
}

/** The lines of input that comes in these pieces, as `--lines` reads them. */
export function* splitRecords(pieces: (string | Buffer)[], nulEnded: boolean, codec?) {
  const options = { records: nulEnded ? 'nul' : 'lines', allowNul: nulEnded, codec };
  for (const { text } of readText(sourceOf(pieces), options).passages) yield* splitText(text, nulEnded);
}
