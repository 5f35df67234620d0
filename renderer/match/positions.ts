/** Returns a function that formats an offset into the text as "line:column", both counted from 1. */
export function positionsIn(text: string): (offset: number) => string {
  const starts = [0];
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) starts.push(end + 1);
  return (offset) => {
    let line = 0;
    for (let beyond = starts.length; beyond - line > 1;) {
      const middle = (line + beyond) >> 1;
      if ((starts[middle] ?? 0) <= offset) line = middle;
      else beyond = middle;
    }
    const before = text.slice(starts[line], offset);
    // A character of two code units takes one column.
    const pairs = before.match(/[\udc00-\udfff]/g)?.length ?? 0;
    return `${line + 1}:${before.length - pairs + 1}`;
  };
}
