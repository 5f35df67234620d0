import { ENTRIES, SAVED_NAMES, type CommandEntry, type NamedFlag } from './table.js';

function quoted(text: string): string {
  return `'${text.replace(/[\\']/g, '\\$&')}'`;
}

function optionsOf({ name, short, value, choices = [], help }: NamedFlag): string {
  const values = name === 'saved' ? `(${SAVED_NAMES})` : choices.join(' ');
  return [`-l ${name}`, short && `-s ${short}`, value && `-x -a ${quoted(values)}`, `-d ${quoted(help)}`]
    .filter(Boolean)
    .join(' ');
}

function linesOf({ name, help, flags, choices, takesFiles }: CommandEntry): string[] {
  const within = `complete -c xypcre -n '__xypcre_is ${name}'`;
  const first = `complete -c xypcre -n '__xypcre_is ${name}; and __xypcre_at 2'`;
  return [
    `complete -c xypcre -n '__xypcre_at 1' -f -a ${name} -d ${quoted(help)}`,
    ...(takesFiles ? [] : [`${within} -f`]),
    ...(choices.length > 0 ? [`${first} -f -a ${quoted(choices.join(' '))}`] : []),
    ...flags.map((flag) => `${within} ${optionsOf(flag)}`),
  ];
}

export function fishScript(): string {
  return `function __xypcre_at -a place
  test (count (commandline -opc)) = $place
end

function __xypcre_is -a name
  set -l words (commandline -opc)
  test "$words[2]" = $name
end

complete -c xypcre -n '__xypcre_at 1' -l help
complete -c xypcre -n '__xypcre_at 1' -l version
${ENTRIES.flatMap(linesOf).join('\n')}
`;
}
