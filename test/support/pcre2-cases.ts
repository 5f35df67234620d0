import { readFileSync } from 'node:fs';

/** PCRE2's own test results, each `{ pattern, string, global, matches }`. They are not part of this project. */
export function pcre2Cases(skip: (condition: boolean, note: string) => void) {
  const path = process.env.PCRE2_CASES;
  skip(!path, 'PCRE2_CASES does not name a file of cases');
  return readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}
