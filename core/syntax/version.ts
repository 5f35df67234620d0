/** Compares versions of PCRE2, which are written as in "10.42". */
export function isBefore(version: string, other: string): boolean {
  // Comparing as decimals works, because the minor version has had two digits since 10.00.
  return Number.parseFloat(version) < Number.parseFloat(other);
}
