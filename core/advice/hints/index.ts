import type { Hint } from '../../../protocol/contract.js';
import type { Situation } from '../../../protocol/situation.js';
import { patternOptionsOf } from '../../functions/task.js';
import type { Engine } from '../../pcre/engine.js';
import { Trier } from './fix-checker.js';
import { emptyEndHint, emptyPatternHint, splitWordHint } from './match-mistakes.js';
import { patternProposals, substitutionHint } from './pattern-mistakes.js';
import type { Proposal } from './proposal.js';
import { replacementHints } from './replacement-mistakes.js';
import { byLineHint, hasLines, subjectProposals } from './subject-mistakes.js';

/** Nobody types a longer pattern or replacement, and some of the searches for slips take quadratic time. */
const MAX_LENGTH = 5000;

/**
 * What was probably meant, where a call looks like a slip. `subjects` are those of the call, or the first of them.
 * PCRE2 tries each fix before it is offered, and a guess that it does not bear out is not told.
 */
export function hintsFor(situation: Situation, subjects: string[], openEngine: () => Engine): Hint[] {
  if (Math.max(situation.pattern.length, situation.replacement?.replace.length ?? 0) > MAX_LENGTH) return [];
  const trier = new Trier(openEngine, patternOptionsOf(situation));
  const ofPattern = situation.outcome === 'matched' ? afterMatch : withoutMatch;
  return [...ofPattern(situation, subjects, trier), ...replacementHints(situation)].filter(
    (hint) => hint !== undefined,
  );
}

function afterMatch(situation: Situation, subjects: string[], trier: Trier): (Hint | undefined)[] {
  return [
    emptyPatternHint(situation) ?? emptyEndHint(situation, subjects, trier),
    splitWordHint(situation, subjects, trier),
  ];
}

function withoutMatch(situation: Situation, subjects: string[], trier: Trier): (Hint | undefined)[] {
  const { pattern, replacement, fixed, outcome } = situation;
  const substitution = replacement && !fixed ? substitutionHint(pattern) : undefined;
  const hints = substitution ? [substitution] : patternHints(situation, subjects, trier);
  return hints.length === 0 && outcome === 'unmatched' ? [byLineHint(situation, subjects, trier)] : hints;
}

function patternHints(situation: Situation, subjects: string[], trier: Trier): Hint[] {
  const { outcome, pattern } = situation;
  const matching = ({ fixes }: Proposal): string | undefined =>
    fixes.find((fix) => trier.finds(fix, subjects));
  const compiling = ({ fixes }: Proposal): string | undefined => fixes.find((fix) => trier.compiles(fix));

  const proposals = [
    ...patternProposals(situation, hasLines(subjects)),
    ...(outcome === 'unmatched' ? subjectProposals(situation, subjects) : []),
  ];
  return proposals.flatMap((proposal): Hint[] => {
    const { kind, message, isEvident, standsAlone } = proposal;
    if (outcome === 'untried' && !isEvident) return [];
    const fix = outcome === 'unmatched' ? matching(proposal) : (matching(proposal) ?? compiling(proposal));
    if (fix === undefined) return standsAlone && outcome === 'invalid' ? [{ kind, message }] : [];
    // A rename that changes no name may have matched all the same.
    return outcome === 'unmatched' && trier.finds(pattern, subjects) ? [] : [{ kind, message, fix }];
  });
}
