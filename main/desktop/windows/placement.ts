import type { Point, Rectangle, Size } from 'electron';

const MARGIN = 64;

function overlap(a: Rectangle, b: Rectangle): number {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(width, 0) * Math.max(height, 0);
}

/** Where to put a pop-up: in the right corner of the work area, unless the left one covers less of `avoid`. */
export function cornerFor(size: Size, area: Rectangle, edge: 'top' | 'bottom', avoid?: Rectangle): Point {
  const y = edge === 'top' ? area.y + MARGIN : area.y + area.height - size.height - MARGIN;
  const right = { x: area.x + area.width - size.width - MARGIN, y };
  const left = { x: area.x + MARGIN, y };
  return avoid && overlap({ ...left, ...size }, avoid) < overlap({ ...right, ...size }, avoid) ? left : right;
}
