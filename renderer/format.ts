export function formatCount(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

export function formatDuration(ms: number): string {
  if (ms < 1000) return `${ms.toFixed(ms < 10 ? 1 : 0)} ms`;
  if (ms < 60_000) return `${(ms / 1000).toFixed(1)} s`;
  return ms < 600_000 ? `${Math.floor(ms / 1000)} s` : `${Math.floor(ms / 60_000)} min`;
}

/** Arrows for the common control characters. Unicode's own control pictures are missing from many fonts. */
const CONTROL_SIGNS: Record<string, string> = { '\n': '↵', '\r': '←', '\t': '→' };

/** Prepares text for a one-line cell: truncates it, and shows control and bidirectional characters as signs. */
export function oneLine(text: string, maxLength = 200): string {
  const shown = text
    .slice(0, maxLength)
    .replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (control) => CONTROL_SIGNS[control] ?? '�');
  return text.length > maxLength ? `${shown}…` : shown;
}
