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

/** Whether a format has a part, and nothing that is another program's part, as `yyyy`, `HH` or `MMM` is. */
export function isDateFormat(format: string): boolean {
  const runs = format.match(/(?<![a-z])[ymdhsT]+(?![a-z])/gi) ?? [];
  return format.search(PART) >= 0 && !runs.some((run) => /[YMD]|yy|dd|HH|SS/.test(run.replace(PART, ' ')));
}

/** In local time. */
export function formatDate(date: Date, format: string): string {
  return format.replace(PART, (part) => String(PARTS[part]?.(date)).padStart(part.length, '0'));
}
