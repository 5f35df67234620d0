import type { AppState, Draft } from '../../protocol/bridge.js';

/** The call that quick match is making, as other languages would write it. */

export const LANGUAGES = {
  command: 'Command line',
  curl: 'curl',
  python: 'Python',
  powershell: 'PowerShell',
  xyplorer: 'XYplorer',
};

export type Language = keyof typeof LANGUAGES;

type Place = Pick<AppState, 'home'> & { status: { port: number } };

/** A longer subject is not written out. */
const MAX_SUBJECT = 2000;
const STAND_IN = 'your text';

/** JSON in printable ASCII. */
function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A terminal would change or obey a pasted control character, so those take the quotes of bash and zsh. */
function shellWord(text: string): string {
  if (/^[\w,./-]+$/.test(text)) return text;
  if (!/[^ -~\x80-\uffff]/.test(text)) return `'${text.replaceAll("'", "'\\''")}'`;
  return `$'${text.replace(/[^ -~\x80-\uffff]|['\\]/g, (unit) => `\\x${unit.charCodeAt(0).toString(16).padStart(2, '0')}`)}'`;
}

/** Python would keep the escapes of a surrogate pair apart; JSON writes only lone ones as escapes. */
function pythonString(text: string): string {
  return JSON.stringify(text);
}

/** PowerShell takes typographic quotes for quotes too. */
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

function paramsOf({ action, subject: string, pattern, replace, mode }: Draft): Record<string, string> {
  if (action !== 'replace') return { string, pattern, format: 'list' };
  return { string, pattern, replace, ...(mode !== 'xypcre' && { mode }) };
}

function requestOf(draft: Draft): string {
  return asciiJson({ jsonrpc: '2.0', id: 1, method: `pcre${draft.action}`, params: paramsOf(draft) });
}

const WRITERS: Record<Language, (draft: Draft, place: Place) => string> = {
  command({ action, subject, pattern, replace, mode }) {
    // An argument cannot hold NUL.
    const operands = [pattern.replaceAll('\0', '\\x00'), ...(action === 'replace' ? [replace] : [])];
    const options = [
      ...(action === 'replace' && mode !== 'xypcre' ? ['--mode', mode] : []),
      ...['--string', subject.includes('\0') ? STAND_IN : subject],
    ];
    const dashed = operands.some((operand) => operand.startsWith('-'));
    return ['xypcre', action, ...(dashed ? [...options, '--', ...operands] : [...operands, ...options])]
      .map(shellWord)
      .join(' ');
  },

  // The token goes through a pipe, because other users can read a command's arguments.
  curl: (draft, { home, status }) => `echo "Authorization: Bearer $(cat ${shellWord(`${home}/token`)})" |
  curl -sS --noproxy '*' -H @- http://127.0.0.1:${status.port}/rpc -d ${shellWord(requestOf(draft))}`,

  python: (draft, { home }) => `import json, urllib.request

with open(${pythonString(`${home}/service.json`)}) as file:
    service = json.load(file)
params = {${Object.entries(paramsOf(draft))
    .map(([name, value]) => `"${name}": ${pythonString(value)}`)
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
  ) => `$service = Get-Content -Raw -LiteralPath ${powerShellString(`${home}/service.json`)} | ConvertFrom-Json
$body = ${powerShellString(requestOf(draft))}
Invoke-RestMethod "http://127.0.0.1:$($service.port)/rpc" -Method Post -Body $body -Headers @{ Authorization = "Bearer $($service.token)" }`,

  xyplorer({ action, subject, pattern, replace, mode }) {
    const extra = action === 'replace' ? [replace, ...(mode === 'xypcre' ? [] : [mode])] : [];
    return `INCLUDE 'xypcre.xyi';\n  text pcre${action}(${[subject, pattern, ...extra].map(xyplorerString).join(', ')});`;
  },
};

export function snippet(language: Language, draft: Draft, place: Place): string {
  return WRITERS[language](
    draft.subject.length > MAX_SUBJECT ? { ...draft, subject: STAND_IN } : draft,
    place,
  );
}
