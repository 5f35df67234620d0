import type { CaseChange } from './template.js';

/**
 * A piece of a replacement. `lasting` is the `\U`, `\L` or `\E` in force, and `once` is a `\u` or `\l` just before it.
 */
export interface Cased {
  text: string;
  lasting: CaseChange;
  once: CaseChange | undefined;
}

const CONTEXT = 8;

/** `before` and `after` are the neighbouring pieces. They matter because Σ becomes ς only at the end of a word. */
export function changeCase({ text, lasting, once }: Cased, before = '', after = ''): string {
  const [first = ''] = once ? text : [];
  const rest = text.slice(first.length);
  const head = once === 'u' ? titleCase(first) : lowerCase(first, before, rest + after);
  if (lasting === 'E') return head + rest;
  return head + (lasting === 'U' ? rest.toUpperCase() : lowerCase(rest, before + first, after));
}

function lowerCase(text: string, before: string, after: string): string {
  if (!text.includes('Σ')) return text.toLowerCase();
  const [left, right] = [before.slice(-CONTEXT), after.slice(0, CONTEXT)];
  const whole = (left + text + right).toLowerCase();
  return whole.slice(left.toLowerCase().length, whole.length - right.toLowerCase().length);
}

/** Letters whose title case differs from their upper case, such as ǅ, keyed by their lower case. */
const TITLE_FORMS = new Map(
  Array.from('ǅǈǋǲᾈᾉᾊᾋᾌᾍᾎᾏᾘᾙᾚᾛᾜᾝᾞᾟᾨᾩᾪᾫᾬᾭᾮᾯᾼῌῼ', (title) => [title.toLowerCase(), title]),
);

/** The form of a character at the start of a capitalised word. For ß that is Ss, not SS. */
function titleCase(character: string): string {
  // Georgian has capitals, but does not start words with them.
  if (/[\u10d0-\u10ff]/.test(character)) return character;
  const [first = '', ...rest] = character.toUpperCase();
  return (
    TITLE_FORMS.get(character.toLowerCase()) ??
    first + (character === 'ŉ' ? rest.join('') : rest.join('').toLowerCase())
  );
}
