import type { Hint } from '../../../protocol/contract.js';
import type { HintContext } from '../../../protocol/hint-context.js';
import { patternOptionsOf } from '../../functions/task.js';
import type { Engine } from '../../pcre/engine.js';
import { FixChecker } from './fix-checker.js';
import { emptyEndHint, emptyPatternHint, splitWordHint } from './match-mistakes.js';
import { patternProposals, plainText, substitutionHint } from './pattern-mistakes.js';
import type { Proposal } from './proposal.js';
import { replacementHints } from './replacement-mistakes.js';
import { byLineHint, hasLines, subjectProposals } from './subject-mistakes.js';

/** Longer patterns and replacements get no hints: nobody types those, and some of the checks take quadratic time. */
const MAX_LENGTH = 5000;

/**
 * Returns hints for a call that looks like a mistake. `subjects` are the call's subjects, or the first few. Each fix is
 * tried on PCRE2 first, and is offered only if it works.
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
    ...(outcome === 'unmatched' ? [...subjectProposals(context, subjects), ...plainText(context)] : []),
  ];
  const hints = proposals.flatMap((proposal): Hint[] => {
    const { kind, message, isEvident, standsAlone } = proposal;
    if (outcome === 'untried' && !isEvident) return [];
    const fix = outcome === 'unmatched' ? matching(proposal) : (matching(proposal) ?? compiling(proposal));
    if (fix === undefined) return standsAlone && outcome === 'invalid' ? [{ kind, message }] : [];
    // A rename that changes no name reports `unmatched`, although its pattern may have matched.
    return outcome === 'unmatched' && checker.finds(pattern, subjects) ? [] : [{ kind, message, fix }];
  });
  // Each of these fixes finds something by itself, so only the likeliest is given.
  return outcome === 'unmatched' ? hints.slice(0, 1) : hints;
}
