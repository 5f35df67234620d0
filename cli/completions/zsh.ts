import { ENTRIES, SAVED_NAMES, type CommandEntry, type NamedFlag } from './table.js';

function quoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** One specification of `_arguments` for each spelling. */
function specsOf({ name, spellings, help, value, choices }: NamedFlag): string[] {
  const action = name === 'saved' ? '_xypcre_saved' : choices ? `(${choices.join(' ')})` : ' ';
  return spellings.map((spelling) => {
    const joiner = !value ? '' : spelling.startsWith('--') ? '=' : '+';
    const description = help.replace(/[\\[\]]/g, '\\$&');
    return `(${spellings.join(' ')})${spelling}${joiner}[${description}]${value ? `:${value}:${action}` : ''}`;
  });
}

function caseOf({ name, flags, choices, takesFiles }: CommandEntry): string {
  const specs = flags.flatMap(specsOf);
  if (choices.length > 0) specs.push(`1:${name}:(${choices.join(' ')})`);
  if (takesFiles) specs.push('*:file:_files');
  return `    ${name}) _arguments -s -S \\\n      ${specs.map(quoted).join(' \\\n      ')} ;;\n`;
}

/** The script can be saved as `_xypcre` in a folder of `fpath`, or be sourced. */
export function zshScript(): string {
  return `#compdef xypcre

_xypcre_saved() {
  local -a names=(\${(f)"$(${SAVED_NAMES})"})
  compadd -a names
}

_xypcre() {
  if ((CURRENT == 2)); then
    local -a descriptions=(
      ${ENTRIES.map(({ name, help }) => quoted(`${name}:${help.replaceAll('\\', '\\\\')}`)).join('\n      ')}
    )
    if [[ $PREFIX == -* ]]; then compadd -- --help --version; else _describe command descriptions; fi
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
${ENTRIES.map(caseOf).join('')}  esac
}

if [[ $funcstack[1] == _xypcre ]]; then _xypcre "$@"; else compdef _xypcre xypcre; fi
`;
}
