import { MIB } from '../../protocol/limits.js';

const BAR_WIDTH = 24;

export function progressBar(done: number, total: number): string {
  const fraction = Math.min(done / total, 1);
  const bar = '#'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
  return `[${bar}] ${Math.floor(100 * fraction)}%`;
}

export function describeProgress(bytes: number, totalBytes: number): string {
  const mebibytes = (count: number): string => `${(count / MIB).toFixed(1)} MiB`;
  return totalBytes <= 0 ? mebibytes(bytes) : `${progressBar(bytes, totalBytes)} of ${mebibytes(totalBytes)}`;
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
