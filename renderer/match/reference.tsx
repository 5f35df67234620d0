import type { JSX } from 'preact';

const SECTIONS: Record<string, [syntax: string, meaning: string][]> = {
  Characters: [
    ['.', 'any but a newline'],
    ['\\d \\w \\s', 'ASCII digit, word character, space; capitals negate'],
    ['\\h \\R', 'horizontal space; CR, LF or CRLF'],
    ['[a-f] [^,]', 'one of; none of'],
    ['\\p{L}', 'a Unicode property, here a letter'],
    ['\\x{20AC}', 'a code point'],
    ['\\X', 'what looks like one character'],
    ['\\Q…\\E', 'literal text'],
  ],
  Repeats: [
    ['* + ?', 'any number; one or more; optional'],
    ['{2} {2,5}', 'exactly; from, to'],
    ['*? +?', 'as few as will do'],
    ['*+ ++', 'never give any back'],
  ],
  Places: [
    ['^ $', 'start and end; of each line with (?m)'],
    ['\\A \\z', 'start and end of the subject'],
    ['\\b', 'edge of a word'],
    ['\\K', 'leave what came before out of the match'],
    ['(?=…) (?!…)', 'followed by; not followed by'],
    ['(?<=…) (?<!…)', 'preceded by; not preceded by'],
  ],
  Groups: [
    ['(a|b)', 'capture either'],
    ['(?<name>…)', 'capture by name'],
    ['(?:…) (?>…)', 'no capture; atomic'],
    ['\\1 \\k<name>', 'the captured text again'],
    ['(?1) (?R)', 'a group, or the whole pattern, again'],
    ['(?(1)a|b)', 'a if group 1 took part, else b'],
    ['(*SKIP)(*F)', 'pass over what has matched so far'],
  ],
  Replacements: [
    ['$0 $1', 'the match; a group'],
    ['${1} ${name}', 'a group, set off from what follows'],
    ['\\$ \\\\', 'a dollar sign; a backslash'],
    ['\\U \\L \\E', 'extended: upper or lower case, until'],
    ['\\u \\l', 'extended: for one character'],
    ['\\n \\r \\t', 'extended: LF, CR, tab'],
  ],
};

export function Reference({ isOpen }: { isOpen: boolean }): JSX.Element {
  return (
    <details class="reference" open={isOpen}>
      <summary>Syntax reference</summary>
      {Object.entries(SECTIONS).map(([title, entries]) => (
        <section key={title}>
          <h3>{title}</h3>
          <dl>
            {entries.map(([syntax, meaning]) => (
              <>
                <dt class="code">{syntax}</dt>
                <dd>{meaning}</dd>
              </>
            ))}
          </dl>
        </section>
      ))}
    </details>
  );
}
