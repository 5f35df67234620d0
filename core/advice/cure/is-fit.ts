import { covers, type Item } from '../../syntax/tree.js';
import { hidesStartInCrlf } from './crlf.js';
import type { Outline } from './outline.js';

/** Whether PCRE2 treats a pattern as the proofs in `rewrites/` assume. No other pattern is rewritten. */
export function isFit(outline: Outline): boolean {
  // With (*NOTEMPTY), an earlier path may be refused for being empty. With (*CRLF), what a dot matches depends on the
  // next character.
  if (/\(\*(?:NOTEMPTY|CRLF)/.test(outline.alphabet.settings)) return false;
  if (outline.tokens.some(({ flags }) => /[rDSWPT]/.test(flags))) return false;
  return !hidesStartInCrlf(outline) && !outline.items.some((item) => defeatsProofs(item, outline));
}

function defeatsProofs(item: Item, outline: Outline): boolean {
  // PCRE2 can mistake a pattern for anchored because of an anchor in a group under {0}.
  if (item.type === 'repetition') return item.max === 0 && item.item.type === 'group';
  if (item.type !== 'single') return false;
  // The automaton knows \R only with the default newlines.
  if (item.text === '\\R') return /\(\*(?:CR|LF|NUL|ANY|BSR_UNICODE)\)/.test(outline.alphabet.settings);
  // PCRE2 10.34 does not backtrack into a group that contains a backreference to itself.
  return (
    item.token.kind === 'backreference' && outline.targetsOf(item.token).some((group) => covers(group, item))
  );
}
