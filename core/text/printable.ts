/**
 * Escapes control characters, which a terminal would obey, and bidirectional marks, which reorder the text around them.
 */
export function printable(text: string): string {
  return text.replace(/[\0-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\udc80-\udcff]/gu, (character) => {
    const code = character.charCodeAt(0);
    // A lone surrogate stands for an invalid byte (see encodings/stray-bytes.ts), and is shown as that byte.
    return code < 0x100 || code > 0xdc00
      ? `\\x${(code & 0xff).toString(16).padStart(2, '0')}`
      : `\\u${code.toString(16)}`;
  });
}
