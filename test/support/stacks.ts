import { readFileSync } from 'node:fs';

/** The line of our source that the first such frame of a logged stack names. */
export function firstSourceLine(log: string) {
  const [, file, line] = /[( ]((?:cli|core|main|protocol)\/[\w/-]+\.ts):(\d+):\d+/.exec(log) ?? [];
  return file && readFileSync(file, 'utf8').split('\n')[Number(line) - 1];
}
