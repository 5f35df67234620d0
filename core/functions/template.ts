import type { ReplaceMode } from '../../protocol/contract.js';
import { XypcreError } from '../../protocol/errors.js';
import type { Pattern } from '../pcre/pattern.js';

export type CaseChange = 'U' | 'L' | 'E' | 'u' | 'l';

export type TemplatePart =
  | { kind: 'text'; text: string }
  /** Inserts the first of `groups` that matched. There are several if groups share a name. */
  | { kind: 'group'; groups: number[] }
  | { kind: 'case'; change: CaseChange };

type Groups = Pick<Pattern, 'groupCount' | 'groupsNamed'>;

/** Kept as a string and compiled on demand, because building its Unicode classes would slow every start. */
const SPECIAL = String.raw`[$\\](?<digits>\d+)|\$\{(?<name>[\p{L}\p{N}_]+)\}|\\(?<punctuation>[!-/:-@[-\x60{-~])|\\(?<letter>[ULEulnrt])`;
const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

/** Parses a replacement. A group that the pattern lacks is an error here, before any match. */
export function parseTemplate(source: string, mode: ReplaceMode, pattern: Groups): TemplatePart[] {
  const parts: TemplatePart[] = [];
  const addText = (text: string): void => {
    const last = parts.at(-1);
    if (last?.kind === 'text') last.text += text;
    else if (text !== '') parts.push({ kind: 'text', text });
  };

  let at = 0;
  for (const special of mode === 'literal' || !/[$\\]/.test(source)
    ? []
    : source.matchAll(new RegExp(SPECIAL, 'gu'))) {
    addText(source.slice(at, special.index));
    at = special.index + special[0].length;
    const { digits, name, punctuation, letter = '' } = special.groups ?? {};
    if (digits !== undefined) {
      const length = longestGroupPrefix(digits, pattern.groupCount);
      parts.push({ kind: 'group', groups: resolve(digits.slice(0, length) || digits, pattern) });
      addText(digits.slice(length));
    } else if (name !== undefined) {
      parts.push({ kind: 'group', groups: resolve(name, pattern) });
    } else if (punctuation !== undefined || mode !== 'extended') {
      addText(punctuation ?? special[0]);
    } else if (CONTROLS[letter]) {
      addText(CONTROLS[letter]);
    } else {
      parts.push({ kind: 'case', change: letter as CaseChange });
    }
  }
  addText(source.slice(at));
  return parts;
}

function longestGroupPrefix(digits: string, groupCount: number): number {
  let length = 0;
  for (let group = 0; length < digits.length; length++) {
    group = group * 10 + Number(digits[length]);
    if (group > groupCount) break;
  }
  return length;
}

function resolve(group: string, pattern: Groups): number[] {
  const groups = /^\d+$/.test(group)
    ? [Number(group)].filter((number) => number <= pattern.groupCount)
    : pattern.groupsNamed(group);
  if (groups.length > 0) return groups;
  throw new XypcreError('bad_replacement', `the replacement uses group ${group}, which the pattern lacks`, {
    group,
  });
}
