/** Compares versions of PCRE2, which are written as in "10.42". */
export function isBefore(version: string, other: string): boolean {
  // Since 10.00, the second part has had two digits.
  return Number.parseFloat(version) < Number.parseFloat(other);
}
