import { MIB } from '../../protocol/limits.js';

const BAR_WIDTH = 24;

export function describeProgress(bytes: number, totalBytes: number): string {
  const mebibytes = (count: number): string => (count / MIB).toFixed(1);
  if (totalBytes <= 0) return `${mebibytes(bytes)} MiB`;
  const fraction = Math.min(bytes / totalBytes, 1);
  const bar = '#'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
  return `[${bar}] ${Math.floor(100 * fraction)}% of ${mebibytes(totalBytes)} MiB`;
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
