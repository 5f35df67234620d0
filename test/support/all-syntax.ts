import fc from 'fast-check';

/** Random patterns with all of PCRE2's syntax, also what came after 10.42. A library refuses those that it is too old for. */

const pick = (words: string) => fc.constantFrom(...words.trim().split(/\s+/));
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));
const often = (weight: number, arbitrary) => ({ weight, arbitrary });
const text = fc.constant;
const raw = String.raw;

const character = fc.oneof(
  often(16, pick(raw`a a a b b c . \w \d [ab] [^a] \s`)),
  often(
    4,
    pick(
      raw`A k 1 é Ł 😀 \n \r \W \S \h \N \R \X [\s\S] [a-cé] [^\W\d] [[:upper:]] \p{Lu} \P{L} [À-ž] [^😀b]`,
    ),
  ),
  often(1, pick(raw`(?[[a-c]-[b]]) (?[\w&![a]]) (?[\p{Ll}^[ab1]]) \p{sc=Latin} \p{Alphabetic}`)),
);
const bounded = pick('? ? ?? ?+ {2} {0,2} {1,2} {1,3} {0,2}? {2,3}+ {,2} {0}');
const quantifier = fc.oneof(pick('* + * + *? +? *+ ++ {2,}'), bounded);
const anchor = pick(raw`^ $ \b \b \B \A \z \Z`);
const oddity = fc.oneof(
  often(3, pick(raw`\1 \1 \1+ \1?? \2 \g{-1} (?1) (?1)? (?2) (?1(2)) \K \G`)),
  often(2, pick('(?i) (?-i) (?s) (?m) (?U) (?r) (?aW) (?a)')),
  often(2, pick('(*SKIP) (*PRUNE) (*COMMIT) (*THEN) (*ACCEPT) (*F) (*:m) (*SKIP:m) (*SKIP)(*F)')),
);

/** Inside a lookbehind every quantifier must have a bound. */
function alternatives(depth: number, isBehind: boolean) {
  const repeat = isBehind ? bounded : quantifier;
  const items = [
    often(6, character),
    often(5, joined(character, repeat)),
    often(2, anchor),
    often(1, oddity),
  ];
  if (depth > 0) {
    const inner = alternatives(depth - 1, isBehind);
    const group = joined(pick('( ( ( (?: (?: (?> (?| (?i:'), inner, text(')'));
    const [ahead, behind] = [alternatives(depth - 1, false), alternatives(depth - 1, true)];
    const look = fc.oneof(
      joined(pick('(?= (?!'), ahead, text(')')),
      joined(pick('(?<= (?<!'), behind, text(')')),
    );
    const rare = fc.oneof(
      joined(text('(?'), fc.oneof(look, text('(1)')), character, text('|'), character, text(')')),
      joined(pick('(*napla: (*scs:(1) (*sr:'), ahead, text(')')),
      joined(text('(*naplb:'), behind, text(')')),
    );
    items.push(often(2, group), often(3, joined(group, repeat)), often(3, look), often(1, rare));
  }
  const row = fc.array(fc.oneof(...items), { minLength: 1, maxLength: 3 }).map((own) => own.join(''));
  return fc.oneof(often(6, row), often(2, joined(row, text('|'), row)), often(1, joined(row, text('|'))));
}

const start = fc.oneof(
  often(3, text('')),
  often(1, pick('(?i) (?m) (?s) (*UCP) (*UCP)(?i) (*LF) (*LF)(?m)')),
);

export const anyPattern = joined(start, alternatives(2, false));

export const SUBJECT_UNITS = [...'aaaaabbbbcc1 ', 'A', 'K', 'é', 'Ł', '😀', '\n', '\r', '\r\n'];
