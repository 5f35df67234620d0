import { lstatSync } from 'node:fs';
import type { ReplaceMode } from '../../protocol/contract.js';
import { pathIn, systemPath } from './folder.js';
import type { Item } from './items.js';

export interface Numbering {
  start: number;
  step: number;
  /** The least number of digits. */
  pad: number;
}

/** An escaped character comes first, so that `\${#}` stays text. */
const FIELD = /\\[!-~]|\$\{#(date(?::([^}]+))?)?\}/g;
/** No name can hold NUL, so two of them around a field's index keep its place while the pattern runs. */
const PLACE = /\0(\d+)\0/g;

/** The fields in the replacement of one rename, such as `${#}`. What they put in is text, whatever it holds. */
export class Fields {
  /** The replacement to run. */
  readonly replace: string;
  /** A date's format, or `undefined` for the counter. */
  private readonly formats: (string | undefined)[] = [];
  private counted = 0;

  constructor(
    replace: string,
    mode: ReplaceMode,
    private readonly numbering: Numbering,
  ) {
    const keepPlace = (found: string, date: string | undefined, format = 'YYYY-MM-DD'): string =>
      found.startsWith('$') ? `\0${this.formats.push(date && format) - 1}\0` : found;
    this.replace = mode === 'literal' ? replace : replace.replace(FIELD, keepPlace);
  }

  /** Fills the places in an item's result. The counter goes up for each item that has it. */
  fill(result: string, item: Item): string {
    if (this.formats.length === 0) return result;
    let count: string | undefined;
    return result.replace(PLACE, (_, index: string) => {
      const format = this.formats[Number(index)];
      return format === undefined ? (count ??= this.nextCount()) : formatDate(modifiedAt(item), format);
    });
  }

  private nextCount(): string {
    const { start, step, pad } = this.numbering;
    const number = start + step * this.counted++;
    return (number < 0 ? '-' : '') + String(Math.abs(number)).padStart(pad, '0');
  }
}

function modifiedAt({ folder, name }: Item): Date {
  return lstatSync(systemPath(pathIn(folder.path, name))).mtime;
}

/** In local time. */
function formatDate(date: Date, format: string): string {
  const parts: Record<string, number> = {
    YYYY: date.getFullYear(),
    YY: date.getFullYear() % 100,
    MM: date.getMonth() + 1,
    DD: date.getDate(),
    hh: date.getHours(),
    mm: date.getMinutes(),
    ss: date.getSeconds(),
  };
  return format.replace(/YYYY|YY|MM|DD|hh|mm|ss/g, (part) => String(parts[part]).padStart(part.length, '0'));
}
