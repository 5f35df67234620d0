const PART = /YYYY|YY|MM|DD|hh|mm|ss/g;
const PARTS: Record<string, (date: Date) => number> = {
  YYYY: (date) => date.getFullYear(),
  YY: (date) => date.getFullYear() % 100,
  MM: (date) => date.getMonth() + 1,
  DD: (date) => date.getDate(),
  hh: (date) => date.getHours(),
  mm: (date) => date.getMinutes(),
  ss: (date) => date.getSeconds(),
};

/** Whether a format has a part, and no slip. */
export function isDateFormat(format: string): boolean {
  return format.search(PART) >= 0 && !(format.match(/[a-z]+/gi) ?? []).some(isSlip);
}

/** Another program's part, as `yyyy`, `HH`, `MMM` or `d` is, or a word that holds a part by chance, as `summer` does. */
function isSlip(word: string): boolean {
  const rest = word.replace(PART, ' ');
  return /^[ymdhsT]+$/i.test(word) ? /[YMD]|yy|dd|HH|SS|^[ymdhsHS]$/.test(rest) : /[a-z] [a-z]/.test(rest);
}

/** Returns the way to write a date in a format, in local time. */
export function dateWriter(format: string): (date: Date) => string {
  const writers = format.split(new RegExp(`(${PART.source})`)).map((piece, index) => {
    const part = index % 2 === 1 ? PARTS[piece] : undefined;
    return part ? (date: Date) => String(part(date)).padStart(piece.length, '0') : () => piece;
  });
  return (date) => writers.reduce((text, write) => text + write(date), '');
}
