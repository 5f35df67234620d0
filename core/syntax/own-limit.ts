/** Whether a pattern starts with a setting such as `(*LIMIT_MATCH=1000)`. */
export function setsOwnLimit(pattern: string): boolean {
  return /^(?:\(\*[A-Z0-9_=]+\))*\(\*LIMIT_/.test(pattern);
}
