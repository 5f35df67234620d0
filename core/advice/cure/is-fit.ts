import { ancestorsOf, covers, type Item } from '../../syntax/tree.js';
import { hidesStartInCrlf } from './crlf.js';
import type { Outline } from './outline.js';

/** Whether PCRE2 treats a pattern as the proofs in `rewrites/` assume. No other pattern is rewritten. */
export function isFit(outline: Outline): boolean {
  // With (*NOTEMPTY), an earlier path may be refused for being empty. With (*CRLF), what a dot matches depends on the
  // next character.
  if (/\(\*(?:NOTEMPTY|CRLF)/.test(outline.alphabet.settings)) return false;
  if (outline.tokens.some(({ flags }) => /[rDSWPT]/.test(flags))) return false;
  return !hidesStartInCrlf(outline) && !outline.items.some((item) => meetsBug(item, outline));
}

/** A bug of PCRE2 may change what the pattern matches, and a rewrite could make it come or go. */
function meetsBug(item: Item, outline: Outline): boolean {
  // PCRE2 can mistake a pattern for anchored because of an anchor in a group under {0}.
  if (item.type === 'repetition') return item.max === 0 && item.item.type === 'group';
  if (item.type !== 'single') return assertsFirstCharacter(item, outline);
  // The optimiser assumes that a dot never matches what \R does, which is true only for the default newlines.
  if (item.text === '\\R') return /\(\*(?:CR|LF|NUL|ANY|BSR_UNICODE)\)/.test(outline.alphabet.settings);
  // PCRE2 10.34 does not backtrack into a group that contains a backreference to itself.
  return (
    item.token.kind === 'backreference' && outline.targetsOf(item.token).some((group) => covers(group, item))
  );
}

/** The most code points that are one letter in different cases. */
const MAX_CASES = 4;

/**
 * PCRE2 takes the first character of a match from a leading lookahead, and may then look for the same one again behind it.
 * So `(?=a)b?a` finds nothing in `a` before 10.45.
 */
function assertsFirstCharacter(item: Item, outline: Outline): boolean {
  if (item.type !== 'group' || !/^\((?:\?[=*]|\*(?:pla|napla|\w*positive_lookahead):)$/.test(item.opener))
    return false;
  const { letters } = outline.openingOf([{ ...item, kind: 'plain' }]);
  const before = ancestorsOf(item).flatMap((holder) =>
    holder.type === 'group'
      ? (holder.alternatives.find((items) => items.some((own) => covers(own, item))) ?? [])
      : [],
  );
  const mayLead = outline.openingOf(before.filter(({ end }) => end <= item.start)).mayBeEmpty;
  return mayLead && letters !== 0n && outline.alphabet.countOf(letters) <= MAX_CASES;
}
