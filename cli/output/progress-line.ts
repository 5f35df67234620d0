import { isatty } from 'node:tty';
import { MIB } from '../../protocol/limits.js';
import { ERASE_LINE, printToStderr } from './terminal.js';

const BAR_WIDTH = 24;

export function describeProgress(bytes: number, totalBytes: number): string {
  const mebibytes = (count: number): string => (count / MIB).toFixed(1);
  if (totalBytes <= 0) return `${mebibytes(bytes)} MiB`;
  const fraction = Math.min(bytes / totalBytes, 1);
  const bar = '#'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
  return `[${bar}] ${Math.floor(100 * fraction)}% of ${mebibytes(totalBytes)} MiB`;
}

/** A line on standard error that is redrawn in place. It shows on a terminal only. */
export class ProgressLine {
  private readonly enabled = isatty(2);
  private shown = '';

  show(text: string): void {
    if (!this.enabled || text === this.shown) return;
    printToStderr(ERASE_LINE + text);
    this.shown = text;
  }

  clear(): void {
    this.show('');
  }
}
