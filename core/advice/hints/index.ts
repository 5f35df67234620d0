import type { Hint } from '../../../protocol/contract.js';
import type { HintContext } from '../../../protocol/hint-context.js';
import { patternOptionsOf } from '../../functions/task.js';
import type { Engine } from '../../pcre/engine.js';
import { FixChecker } from './fix-checker.js';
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
export function hintsFor(context: HintContext, subjects: string[], openEngine: () => Engine): Hint[] {
  if (Math.max(context.pattern.length, context.replacement?.replace.length ?? 0) > MAX_LENGTH) return [];
  const checker = new FixChecker(openEngine, patternOptionsOf(context));
  const ofPattern = context.outcome === 'matched' ? afterMatch : withoutMatch;
  return [...ofPattern(context, subjects, checker), ...replacementHints(context)].filter(
    (hint) => hint !== undefined,
  );
}

function afterMatch(context: HintContext, subjects: string[], checker: FixChecker): (Hint | undefined)[] {
  return [
    emptyPatternHint(context) ?? emptyEndHint(context, subjects, checker),
    splitWordHint(context, subjects, checker),
  ];
}

function withoutMatch(context: HintContext, subjects: string[], checker: FixChecker): (Hint | undefined)[] {
  const { pattern, replacement, fixed, outcome } = context;
  const substitution = replacement && !fixed ? substitutionHint(pattern) : undefined;
  const hints = substitution ? [substitution] : patternHints(context, subjects, checker);
  return hints.length === 0 && outcome === 'unmatched' ? [byLineHint(context, subjects, checker)] : hints;
}

function patternHints(context: HintContext, subjects: string[], checker: FixChecker): Hint[] {
  const { outcome, pattern } = context;
  const matching = ({ fixes }: Proposal): string | undefined =>
    fixes.find((fix) => checker.finds(fix, subjects));
  const compiling = ({ fixes }: Proposal): string | undefined => fixes.find((fix) => checker.compiles(fix));

  const proposals = [
    ...patternProposals(context, hasLines(subjects)),
    ...(outcome === 'unmatched' ? subjectProposals(context, subjects) : []),
  ];
  return proposals.flatMap((proposal): Hint[] => {
    const { kind, message, isEvident, standsAlone } = proposal;
    if (outcome === 'untried' && !isEvident) return [];
    const fix = outcome === 'unmatched' ? matching(proposal) : (matching(proposal) ?? compiling(proposal));
    if (fix === undefined) return standsAlone && outcome === 'invalid' ? [{ kind, message }] : [];
    // A rename that changes no name may have matched all the same.
    return outcome === 'unmatched' && checker.finds(pattern, subjects) ? [] : [{ kind, message, fix }];
  });
}
