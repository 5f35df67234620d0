import type { AppState } from '../../protocol/bridge.js';
import type { Params, TokenFormat } from '../../protocol/contract.js';
import type { Draft } from '../../protocol/draft.js';
import { withOptionsInline } from '../pattern/inline-flags.js';
import { patternParams } from '../pattern/loading.js';
import { asciiJson, powerShellString, pythonValue, shellWord, xyplorerString } from './quoting.js';

/** A call, as each host would write it. */

export const LANGUAGES = {
  powershell: 'PowerShell',
  python: 'Python',
  xyplorer: 'XYplorer',
  command: 'Shell',
  curl: 'curl',
};
export type Language = keyof typeof LANGUAGES;

/** The chosen token format. Without one, each language uses its simplest kind of list. */
export interface ListFormat {
  format: TokenFormat;
  sep: string;
}

export interface ScriptCall {
  draft: Draft;
  listing?: ListFormat;
  /** The name of the saved pattern, if the draft is exactly that. */
  saved?: string;
  /** The file, if the subject is still its text. */
  file?: { path: string; encoding: string };
}

type Folders = Pick<AppState['folders'], 'state' | 'modules'>;
type CallParams = Params<'pcrereplace'> & Partial<ListFormat> & Pick<Draft, 'index'>;

/** A longer subject is replaced by STAND_IN in the snippet. */
const MAX_SUBJECT = 2000;
const STAND_IN = 'your text';

/** A call's parameters, leaving out those that have their default value. */
export function paramsOf({ draft, listing, saved }: ScriptCall): CallParams {
  const { action, subject: string, replace, mode, max, index } = draft;
  const { format = 'list', sep } = listing ?? {};
  const replacing = action === 'replace' && { replace, mode: mode === 'xypcre' ? undefined : mode, max };
  const lists = action !== 'replace' && {
    index,
    format,
    sep: format === 0 || format === 1 ? sep : undefined,
  };
  const all = { ...(saved === undefined ? { ...patternParams(draft), ...replacing } : { saved }), ...lists };
  return {
    string,
    ...Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined && value !== false)),
  };
}

function inFolder(folder: string, name: string): string {
  return folder + (folder.startsWith('/') ? '/' : '\\') + name;
}

function command(call: ScriptCall): string {
  const { pattern, replace, string, fixed, ignoreCase, unicode, saved, mode, max, index, format, sep } =
    paramsOf(call);
  const switches = {
    '--fixed': fixed,
    '--ignore-case': ignoreCase,
    '--unicode': unicode,
    '--json': call.listing && format === 'list',
  };
  const valued = {
    '--saved': saved,
    [call.draft.action === 'capture' ? '--group' : '--index']: index,
    '--mode': mode,
    '--max': max,
    '--format': format === 'list' ? undefined : format,
    '--sep': sep,
    '--encoding': call.file?.encoding.startsWith('UTF-') === false ? call.file.encoding : undefined,
    // An argument cannot hold NUL.
    '--string': call.file ? undefined : string.includes('\0') ? STAND_IN : (string as string),
  };
  const options = [
    ...Object.entries(switches).flatMap(([flag, on]) => (on ? [flag] : [])),
    ...Object.entries(valued).flatMap(([flag, value]) => (value === undefined ? [] : [flag, String(value)])),
  ];
  const operands = [pattern?.replaceAll('\0', '\\x00'), replace, call.file?.path].filter(
    (word) => word !== undefined,
  );
  const dashed = operands.some((operand) => operand.startsWith('-'));
  return [
    'xypcre',
    call.draft.action,
    ...(dashed ? [...options, '--', ...operands] : [...operands, ...options]),
  ]
    .map(shellWord)
    .join(' ');
}

/** The token goes through a pipe, because other users can read a command's arguments. */
function curl(call: ScriptCall, { state }: Folders): string {
  const request = { jsonrpc: '2.0', id: 1, method: `pcre${call.draft.action}`, params: paramsOf(call) };
  return `home=${shellWord(state)}
port=$(sed -n 's/.*"port": *\\([0-9]*\\).*/\\1/p' "$home/service.json")
echo "Authorization: Bearer $(cat "$home/token")" |
  curl -sS --noproxy '*' -H @- "http://127.0.0.1:$port/rpc" -d ${shellWord(asciiJson(request))}`;
}

function python(call: ScriptCall, { modules }: Folders): string {
  const { string, pattern, replace, ...options } = paramsOf(call);
  const { path, encoding = '' } = call.file ?? {};
  const codec = encoding === 'UTF-8' ? 'utf-8-sig' : encoding.replace(/^(UTF-\d+)[LB]E$/, '$1');
  const subject =
    path === undefined
      ? pythonValue(string)
      : `open(${pythonValue(path)}, encoding="${codec}", newline="").read()`;
  const rest = [
    ...[pattern, replace].filter((text) => text !== undefined).map(pythonValue),
    ...Object.entries(options).map(([name, value]) => `${name}=${pythonValue(value)}`),
  ];
  return `import sys; sys.path.append(${pythonValue(modules)})
import xypcre
pcre = xypcre.connect()
text = ${subject}
print(pcre.pcre${call.draft.action}(${['text', ...rest].join(', ')}))`;
}

/** The module's commands write each token by itself, so they take no list format. */
function powershell(call: ScriptCall, { modules }: Folders): string {
  const { string, pattern, replace, format, sep, ...options } = paramsOf(call);
  const { path, encoding = '' } = call.file ?? {};
  const named = encoding === 'UTF-8' ? '' : `, [Text.Encoding]::GetEncoding('${encoding}')`;
  const subject =
    path === undefined
      ? powerShellString(string as string)
      : `[IO.File]::ReadAllText(${powerShellString(path)}${named})`;
  const words = [
    { match: 'Get-PcreMatch', capture: 'Get-PcreCapture', split: 'Split-PcreText', replace: 'Edit-PcreText' }[
      call.draft.action
    ],
    ...[pattern, replace].filter((text) => text !== undefined).map(powerShellString),
    ...Object.entries(options).map(([name, value]) => {
      const parameter = `-${name.charAt(0).toUpperCase()}${name.slice(1)}`;
      return value === true
        ? parameter
        : `${parameter} ${typeof value === 'string' ? powerShellString(value) : value}`;
    }),
  ];
  return `Import-Module ${powerShellString(inFolder(modules, 'xypcre.psm1'))}\n${subject} | ${words.join(' ')}`;
}

/** The include's functions take their parameters by position, and the options as flags in the pattern. */
function xyplorerCall({ draft, listing, saved, file }: ScriptCall): string {
  const { action, replace, mode, max } = draft;
  const subject = file ? `readfile(${xyplorerString(file.path)})` : xyplorerString(draft.subject);
  const call = (name: string, ...rest: (string | number)[]): string =>
    `${name}(${[subject, ...rest.map((value) => (typeof value === 'string' ? xyplorerString(value) : value))].join(', ')})`;
  const pattern = withOptionsInline(draft);
  const { format, sep } = listing && listing.format !== 'list' ? listing : { format: 2, sep: '||' };
  const { index } = draft;

  if (action === 'capture') return call('pcrecapture', pattern, index ?? 1, sep, format);
  if (action === 'match' && (format !== 2 || index))
    return call('pcrematch', pattern, sep, index ?? 0, format);
  if (action === 'split' && format !== 2) return call('pcresplit', pattern, sep, format);
  if (saved !== undefined) return call('pcresaved', saved, action);
  if (action !== 'replace') return call(`pcre${action}`, pattern);
  if (max) return call('pcrereplacefirst', pattern, replace, max, mode);
  return call('pcrereplace', pattern, replace, ...(mode === 'xypcre' ? [] : [mode]));
}

/** XYplorer's `text` command would show <br> as a line break. The empty last argument turns that off. */
function xyplorer(call: ScriptCall): string {
  return `INCLUDE 'xypcre.xyi';\n  text ${xyplorerCall(call)}, , , , , '';`;
}

export function snippet(language: Language, call: ScriptCall, folders: Folders): string {
  const draft = call.draft.subject.length > MAX_SUBJECT ? { ...call.draft, subject: STAND_IN } : call.draft;
  return { powershell, python, xyplorer, command, curl }[language]({ ...call, draft }, folders);
}
