/** Writes a user's text as a literal of each language, so that it stays text whatever it holds. */

/** JSON in printable ASCII. */
export function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** For any POSIX shell. Control characters are produced by printf, because a terminal would act on pasted ones. */
export function shellWord(text: string): string {
  if (/^[\w,./-]+$/.test(text)) return text;
  const printed = (unit: string): string =>
    `'"$(printf '\\${unit.charCodeAt(0).toString(8).padStart(3, '0')}')"'`;
  return `'${text.replaceAll("'", "'\\''").replace(/[^\n -~\x80-\uffff]/g, printed)}'`;
}

/** JSON's strings are valid Python. A raw string is easier to read, where it is possible. */
export function pythonValue(value: unknown): string {
  if (value === true) return 'True';
  const isRaw = typeof value === 'string' && value.includes('\\') && /^[^"\p{C}]*[^"\p{C}\\]$/u.test(value);
  return isRaw ? `r"${value}"` : JSON.stringify(value);
}

/**
 * The literal is ASCII, because PowerShell 5.1 reads a script without a BOM as ANSI, and takes typographic quotes for
 * quotes. Other text needs double quotes, in which only `$`, the backtick and the quote itself are special.
 */
export function powerShellString(text: string): string {
  if (/^[ -~]*$/.test(text)) return `'${text.replaceAll("'", "''")}'`;
  const named: Record<string, string> = { '\n': '`n', '\r': '`r', '\t': '`t' };
  const escape = (unit: string): string => named[unit] ?? `$([char]0x${unit.charCodeAt(0).toString(16)})`;
  return `"${text.replace(/[$`"]/g, '`$&').replace(/[^ -~]/g, escape)}"`;
}

export function xyplorerString(text: string): string {
  const parts = Array.from(
    text.matchAll(/([\p{Cc}\p{Surrogate}])|[^\p{Cc}\p{Surrogate}]+/gu),
    ([run, control]) => (control ? `chr(${control.charCodeAt(0)})` : `'${run.replaceAll("'", "''")}'`),
  );
  return parts.join(' . ') || "''";
}
