import type { ReplaceMode } from '../../../protocol/contract.js';
import { XypcreError } from '../../../protocol/errors.js';
import { dateWriter, isDateFormat } from './date-format.js';

export type Field =
  | { kind: 'count' | 'folder' }
  | { kind: 'date'; write: (date: Date) => string }
  | { kind: 'number'; group: string };

/** Matches a field. The first alternative consumes escaped characters, so that `\${#}` stays text. */
const FIELD = /\\[!-~]|\$\{#[^}]*\}?/g;

/** The names of the fields in a replacement. It does not parse them, so a half-typed field counts too. */
export function kindsIn(replace: string, mode: ReplaceMode): Set<string> {
  const found = mode === 'literal' ? [] : (replace.match(FIELD) ?? []);
  return new Set(
    found.map((written) => (written === '${#}' ? 'count' : (/#(\w+)/.exec(written)?.[1] ?? ''))),
  );
}

/**
 * The fields in a rename's replacement, such as `${#}`. Each is swapped for a placeholder before the pattern runs, and
 * filled in afterwards, so that its value is never read as replacement syntax.
 */
export class Fields {
  /** The replacement with placeholders in place of its fields. */
  readonly replace: string;
  private readonly list: Field[] = [];

  /** Throws for an invalid field. */
  constructor(replace: string, mode: ReplaceMode) {
    if (replace.includes('\0')) throw new XypcreError('bad_replacement', 'a name cannot hold NUL');
    this.replace =
      mode === 'literal' ? replace : replace.replace(FIELD, (found) => this.placeholderFor(found));
  }

  has(kind: Field['kind']): boolean {
    return this.list.some((field) => field.kind === kind);
  }

  /**
   * Fills in the placeholders in one result of the pattern. `captured` is the text of the group that a `${#number}`
   * names.
   */
  fill(result: string, valueOf: (field: Field, captured: string) => string): string {
    if (this.list.length === 0) return result;
    const pieces = result.split('\0');
    let filled = pieces[0] ?? '';
    for (let at = 1; at < pieces.length; at += 3) {
      const field = this.list[Number(pieces[at])];
      if (field) filled += valueOf(field, pieces[at + 1] ?? '') + (pieces[at + 2] ?? '');
    }
    return filled;
  }

  /**
   * A placeholder is NUL, the field's index, NUL, a reference to its group if it has one, and NUL. No file name can
   * contain NUL.
   */
  private placeholderFor(written: string): string {
    if (written.startsWith('\\')) return written;
    const field = parseField(written);
    return `\0${this.list.push(field) - 1}\0${field.kind === 'number' ? `\${${field.group}}` : ''}\0`;
  }
}

function parseField(written: string): Field {
  const fault = (problem: string): XypcreError => new XypcreError('bad_replacement', `${written} ${problem}`);
  if (!written.endsWith('}')) throw fault('lacks its closing }');
  if (written === '${#}') return { kind: 'count' };
  if (written === '${#folder}') return { kind: 'folder' };
  const [, name, argument] = /^\$\{#(date|number)(?::([^]*))?\}$/.exec(written) ?? [];
  if (name === 'date') {
    if (argument === undefined || isDateFormat(argument))
      return { kind: 'date', write: dateWriter(argument ?? 'YYYY-MM-DD') };
    throw fault('is not a format of a date, which is made of YYYY, YY, MM, DD, hh, mm and ss');
  }
  if (name === 'number') {
    if (!/[\0-/:-@[-^`{-\x7f]|^$/.test(argument ?? '0')) return { kind: 'number', group: argument ?? '0' };
    throw fault("needs a group's number or name after the colon");
  }
  throw fault('is not a field; there are ${#}, ${#date}, ${#folder} and ${#number}');
}
