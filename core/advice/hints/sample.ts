/** Hints are checked against at most this many characters of the input. */
export const SAMPLE_LENGTH = 262_144;

/** Cuts a long text at a line end, and appends a NUL so that `$` does not match at the cut. */
export function sampleOf(text: string, length = SAMPLE_LENGTH): string {
  return text.length <= length ? text : `${text.slice(0, text.lastIndexOf('\n', length) + 1 || length)}\0`;
}
