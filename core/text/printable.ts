/** Patterns and file names may hold characters that a terminal would obey, or that reverse the text around them. */
export function printable(text: string): string {
  return text.replace(/[\0-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\udc80-\udcff]/gu, (character) => {
    const code = character.charCodeAt(0);
    // A stray byte is shown as the byte that it stands for.
    return code < 0x100 || code > 0xdc00
      ? `\\x${(code & 0xff).toString(16).padStart(2, '0')}`
      : `\\u${code.toString(16)}`;
  });
}
