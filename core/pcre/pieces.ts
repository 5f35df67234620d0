import { sliceText, type Text } from './binding.js';
import { isContinuation } from './utf8.js';

export const PIECE_LENGTH = 16_384;

function isInsideCharacter(text: Text, at: number): boolean {
  return typeof text === 'string' ? (text.codePointAt(at - 1) ?? 0) > 0xffff : isContinuation(text[at]);
}

/** Yields a range of a text in pieces of about PIECE_LENGTH, without splitting a character. */
export function* piecesOf(text: Text, start = 0, end = text.length): Generator<string> {
  while (start < end) {
    let cut = Math.min(start + PIECE_LENGTH, end);
    while (cut < end && isInsideCharacter(text, cut)) cut++;
    yield sliceText(text, start, cut);
    start = cut;
  }
}
