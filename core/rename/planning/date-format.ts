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

/** A part twice in a row, such as `MMMM` or `DDDD`, is how other programs ask for the name of a month or a day. */
const DOUBLED_PART = /Y{5}|M{4}|D{4}|h{4}|m{4}|s{4}/;
/** Other programs' minutes, fractions of a second, AM and PM, weekdays, weeks and time zones. */
const FOREIGN_PART = /^(?:nn|ii|kk|f{2,}|z{2,}|tt|e{3,}|ww)$/i;

/** Whether a format has at least one date part, and no likely mistake. */
export function isDateFormat(format: string): boolean {
  return format.search(PART) >= 0 && !(format.match(/[a-z]+/gi) ?? []).some(isMistake);
}

/**
 * Whether a word is another program's date part (`yyyy`, `HH`, `MMM`, `d`), or contains one of ours by accident
 * (`summer`).
 */
function isMistake(word: string): boolean {
  const rest = word.replace(PART, ' ');
  if (DOUBLED_PART.test(word) || rest.split(' ').some((piece) => FOREIGN_PART.test(piece))) return true;
  return /^[ymdhsT]+$/i.test(word) ? /[YMD]|yy|dd|HH|SS|^[ymdhsHS]$/.test(rest) : /[a-z] [a-z]/.test(rest);
}

/** Returns a function that formats a date, in local time. */
export function dateWriter(format: string): (date: Date) => string {
  const writers = format.split(new RegExp(`(${PART.source})`)).map((piece, index) => {
    const part = index % 2 === 1 ? PARTS[piece] : undefined;
    return part ? (date: Date) => String(part(date)).padStart(piece.length, '0') : () => piece;
  });
  return (date) => writers.reduce((text, write) => text + write(date), '');
}
