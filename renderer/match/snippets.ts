import type { AppState } from '../../protocol/bridge.js';
import type { Params, TokenFormat } from '../../protocol/contract.js';
import type { Draft } from '../../protocol/draft.js';
import { withOptionsInline } from '../pattern/inline-flags.js';
import { patternParams } from '../pattern/loading.js';

/** The call that quick match is making, as other languages would write it. */

export const LANGUAGES = {
  command: 'Command line',
  curl: 'curl',
  python: 'Python',
  powershell: 'PowerShell',
  xyplorer: 'XYplorer',
};

export type Language = keyof typeof LANGUAGES;

type ServiceLocation = Pick<AppState, 'home'> & { status: { port: number } };

/** The chosen token format. Without one, each language uses its simplest kind of list. */
export interface ListFormat {
  format: TokenFormat;
  sep: string;
}

/** A longer subject is replaced by STAND_IN in the snippet. */
const MAX_SUBJECT = 2000;
const STAND_IN = 'your text';

/** JSON in printable ASCII. */
function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/**
 * Quotes a word for any POSIX shell. Control characters are produced by printf, because a terminal would act on pasted
 * ones.
 */
function shellWord(text: string): string {
  if (/^[\w,./-]+$/.test(text)) return text;
  const printed = (unit: string): string =>
    `'"$(printf '\\${unit.charCodeAt(0).toString(8).padStart(3, '0')}')"'`;
  return `'${text.replaceAll("'", "'\\''").replace(/[^\n -~\x80-\uffff]/g, printed)}'`;
}

/**
 * JSON's strings are valid Python. It leaves surrogate pairs unescaped, which matters: Python would not join two
 * escapes.
 */
function pythonValue(value: unknown): string {
  return value === true ? 'True' : JSON.stringify(value);
}

/** PowerShell also treats typographic quotes as quotes, so they are doubled too. */
function powerShellString(text: string): string {
  return `'${text.replace(/['‘’‚‛]/g, '$&$&')}'`;
}

function xyplorerString(text: string): string {
  const parts = Array.from(
    text.matchAll(/([\p{Cc}\p{Surrogate}])|[^\p{Cc}\p{Surrogate}]+/gu),
    ([run, control]) => (control ? `chr(${control.charCodeAt(0)})` : `'${run.replaceAll("'", "''")}'`),
  );
  return parts.join(' . ') || "''";
}

/** A draft's call parameters, leaving out those that have their default value. */
export function paramsOf(draft: Draft, listing?: ListFormat): Params<'pcrereplace'> & Partial<ListFormat> {
  const { action, subject: string, replace, mode, max } = draft;
  const { format = 'list', sep } = listing ?? {};
  const own = {
    replace: { replace, mode: mode === 'xypcre' ? undefined : mode, max },
    test: {},
    match: { format, sep: format === 0 || format === 1 ? sep : undefined },
  }[action === 'split' ? 'match' : action];
  const given = Object.entries({ ...patternParams(draft), ...own }).filter(
    ([, value]) => value !== undefined && value !== false,
  );
  return { string, ...Object.fromEntries(given) };
}

function requestOf(draft: Draft, listing?: ListFormat): string {
  return asciiJson({
    jsonrpc: '2.0',
    id: 1,
    method: `pcre${draft.action}`,
    params: paramsOf(draft, listing),
  });
}

function commandOptions(draft: Draft, listing?: ListFormat): string[] {
  const { fixed, ignoreCase, unicode, mode, max, format, sep } = paramsOf(draft, listing);
  const switches = {
    '--fixed': fixed,
    '--ignore-case': ignoreCase,
    '--unicode': unicode,
    '--json': listing && format === 'list',
  };
  const valued = {
    '--mode': mode,
    '--max': max,
    '--format': format === 'list' ? undefined : format,
    '--sep': sep,
  };
  return [
    ...Object.entries(switches).flatMap(([flag, on]) => (on ? [flag] : [])),
    ...Object.entries(valued).flatMap(([flag, value]) => (value === undefined ? [] : [flag, String(value)])),
  ];
}

/** The include's functions take their parameters by position, and the options as flags in the pattern. */
function xyplorerCall(draft: Draft, listing?: ListFormat): string {
  const { action, subject, replace, mode, max } = draft;
  const call = (name: string, ...rest: (string | number)[]): string =>
    `${name}(${[subject, withOptionsInline(draft), ...rest].map((value) => (typeof value === 'string' ? xyplorerString(value) : value)).join(', ')})`;
  if (action === 'replace')
    return max
      ? call('pcrereplacefirst', replace, max, mode)
      : call('pcrereplace', replace, ...(mode === 'xypcre' ? [] : [mode]));
  const { format = 2, sep = '' } = listing ?? {};
  if (action === 'test' || format === 2 || format === 'list') return call(`pcre${action}`);
  return action === 'match' ? call('pcrematch', sep, 0, format) : call('pcresplit', sep, format);
}

const WRITERS: Record<Language, (draft: Draft, place: ServiceLocation, listing?: ListFormat) => string> = {
  command(draft, _place, listing) {
    const { action, subject, pattern, replace } = draft;
    // An argument cannot hold NUL.
    const operands = [pattern.replaceAll('\0', '\\x00'), ...(action === 'replace' ? [replace] : [])];
    const options = [
      ...commandOptions(draft, listing),
      '--string',
      subject.includes('\0') ? STAND_IN : subject,
    ];
    const dashed = operands.some((operand) => operand.startsWith('-'));
    return ['xypcre', action, ...(dashed ? [...options, '--', ...operands] : [...operands, ...options])]
      .map(shellWord)
      .join(' ');
  },

  // The token goes through a pipe, because other users can read a command's arguments.
  curl: (
    draft,
    { home, status },
    listing,
  ) => `echo "Authorization: Bearer $(cat ${shellWord(`${home}/token`)})" |
  curl -sS --noproxy '*' -H @- http://127.0.0.1:${status.port}/rpc -d ${shellWord(requestOf(draft, listing))}`,

  python: (draft, { home }, listing) => `import json, urllib.request

with open(${pythonValue(`${home}/service.json`)}) as file:
    service = json.load(file)
params = {${Object.entries(paramsOf(draft, listing))
    .map(([name, value]) => `"${name}": ${pythonValue(value)}`)
    .join(', ')}}
request = urllib.request.Request(
    f"http://127.0.0.1:{service['port']}/rpc",
    json.dumps({"jsonrpc": "2.0", "id": 1, "method": "pcre${draft.action}", "params": params}).encode(),
    {"Authorization": f"Bearer {service['token']}"},
)
direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
reply = json.load(direct.open(request))
print(reply["result"] if "result" in reply else reply["error"]["message"])`,

  powershell: (
    draft,
    { home },
    listing,
  ) => `$service = Get-Content -Raw -LiteralPath ${powerShellString(`${home}/service.json`)} | ConvertFrom-Json
$body = ${powerShellString(requestOf(draft, listing))}
Invoke-RestMethod "http://127.0.0.1:$($service.port)/rpc" -Method Post -Body $body -Headers @{ Authorization = "Bearer $($service.token)" }`,

  // The last argument keeps `text` from showing <br> as a line break.
  xyplorer: (draft, _place, listing) =>
    `INCLUDE 'xypcre.xyi';\n  text ${xyplorerCall(draft, listing)}, , , , , '';`,
};

export function snippet(
  language: Language,
  draft: Draft,
  place: ServiceLocation,
  listing?: ListFormat,
): string {
  return WRITERS[language](
    draft.subject.length > MAX_SUBJECT ? { ...draft, subject: STAND_IN } : draft,
    place,
    listing,
  );
}
