import { ENTRIES, SAVED_NAMES, type CommandEntry } from './table.js';

function caseOf({ name, flags, choices, takesFiles }: CommandEntry): string {
  const values = flags
    .filter(({ value }) => value)
    .map((flag) => {
      const offer =
        flag.name === 'saved' ? '_xypcre_saved' : ['_xypcre_offer', ...(flag.choices ?? [])].join(' ');
      return `        ${flag.spellings.join(' | ')}) ${offer} ;;\n`;
    });
  const operand = takesFiles ? 'compopt -o default' : ':';
  return `    ${name})
      case $flag in
${values.join('')}        *)
          if [[ $word == -* && $line != *' -- '* ]]; then _xypcre_offer ${flags.map((flag) => `--${flag.name}`).join(' ')}
${choices.length > 0 ? `          elif ((COMP_CWORD == 2)); then _xypcre_offer ${choices.join(' ')}\n` : ''}\
          else ${operand}
          fi ;;
      esac ;;
`;
}

/** The script needs bash 4, and does not need the bash-completion package. */
export function bashScript(): string {
  return `# Each name is quoted to suit the way in which the word has been begun.
_xypcre_offer() {
  local name quoted
  for name; do
    case $word in
      \\'*) quoted=\${name//\\'/\\'\\\\\\'\\'} ;;
      \\"*) quoted=$(sed 's/[\\\\"$\`]/\\\\&/g; s/!/"\\\\!"/g; s/"$/""/' <<<"$name") ;;
      *) printf -v quoted %q "$name" ;;
    esac
    [[ $quoted != "\${word#[\\'\\"]}"* ]] || COMPREPLY+=("\${quoted#"$kept"}")
  done
}

_xypcre_saved() {
  local saved
  while IFS= read -r saved; do _xypcre_offer "$saved"; done < <(${SAVED_NAMES})
}

_xypcre() {
  local line=\${COMP_LINE:0:COMP_POINT} at=$COMP_CWORD word=\${COMP_WORDS[COMP_CWORD]}
  COMPREPLY=()
  [[ \${COMP_WORDS[at - 1]} != *[\\<\\>] ]] || { compopt -o default; return; }
  # Bash splits a word at = and the like, and replaces only its last piece.
  while ((at > 1)) && [[ $line == *"\${COMP_WORDS[at - 1]}$word" ]]; do
    ((at--))
    word=\${COMP_WORDS[at]}$word
  done
  local flag=\${COMP_WORDS[at - 1]}
  [[ $word != --*=* ]] || flag=\${word%%=*} word=\${word#*=}
  local kept=\${word#[\\'\\"]}
  kept=\${kept%"$2"}
  ((COMP_CWORD > 1)) || { _xypcre_offer ${ENTRIES.map(({ name }) => name).join(' ')} --help --version; return; }
  case \${COMP_WORDS[1]} in
${ENTRIES.map(caseOf).join('')}  esac
}

complete -F _xypcre xypcre
`;
}
