export function formatCount(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

export function formatDuration(ms: number): string {
  if (ms < 1000) return `${ms.toFixed(ms < 10 ? 1 : 0)} ms`;
  if (ms < 60_000) return `${(ms / 1000).toFixed(1)} s`;
  return `${Math.floor(ms / 60_000)} min ${Math.floor(ms / 1000) % 60} s`;
}

export function formatSize(size: number): string {
  return size.toLocaleString('en', { notation: 'compact', maximumFractionDigits: 1 });
}

/** For a cell of one line: cut short, with control characters as their pictures. */
export function oneLine(text: string, maxLength = 200): string {
  const picture = (control: string): string =>
    control < ' ' ? String.fromCharCode(0x2400 + control.charCodeAt(0)) : '�';
  return text.slice(0, maxLength).replace(/\p{Cc}/gu, picture) + (text.length > maxLength ? '…' : '');
}
