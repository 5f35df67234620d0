/** Hints are tried on this much of the input. */
export const SAMPLE_LENGTH = 262_144;

/** A text that is too long is cut at a line's end, and a NUL is put after it, so that `$` does not match there. */
export function sampleOf(text: string, length = SAMPLE_LENGTH): string {
  return text.length <= length ? text : `${text.slice(0, text.lastIndexOf('\n', length) + 1 || length)}\0`;
}
