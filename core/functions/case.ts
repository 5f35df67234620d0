import type { CaseChange } from './template.js';

/** A piece of a replacement, with the `\U`, `\L` or `\E` in force, and the `\u` or `\l` before it. */
export interface Cased {
  text: string;
  lasting: CaseChange;
  once: CaseChange | undefined;
}

const CONTEXT = 8;

/** `before` and `after` are the pieces beside it, because the lower case of Σ is ς only at the end of a word. */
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

/** Letters with a capital form of their own, such as ǅ, by their lower case. */
const TITLE_FORMS = new Map(
  Array.from('ǅǈǋǲᾈᾉᾊᾋᾌᾍᾎᾏᾘᾙᾚᾛᾜᾝᾞᾟᾨᾩᾪᾫᾬᾭᾮᾯᾼῌῼ', (title) => [title.toLowerCase(), title]),
);

/** A character as it stands at the start of a capitalised word: ß is Ss there, not SS. */
function titleCase(character: string): string {
  // Georgian has capitals, but does not start words with them.
  if (/[\u10d0-\u10ff]/.test(character)) return character;
  const [first = '', ...rest] = character.toUpperCase();
  return (
    TITLE_FORMS.get(character.toLowerCase()) ??
    first + (character === 'ŉ' ? rest.join('') : rest.join('').toLowerCase())
  );
}
