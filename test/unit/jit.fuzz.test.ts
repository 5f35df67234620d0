import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Scan } from '../../core/pcre/scan.js';
import { isCondition, varyingLookbehinds } from '../../core/syntax/lookbehinds.js';
import { itemsIn } from '../../core/syntax/tree.js';
import { anyPattern, SUBJECT_UNITS } from '../support/all-syntax.js';
import { textOf } from '../support/arbitraries.js';
import { BarePcre2 } from '../support/bare-pcre2.js';
import { engines } from '../support/engines.js';
import { hasPerl, perlMatches } from '../support/perl.js';

const PATTERNS = import.meta.env.MODE === 'long' ? 50_000 : 3000;
const SUBJECTS = fc.array(textOf(SUBJECT_UNITS, 8), { minLength: 12, maxLength: 12 });
/** Ends a pattern that recurses without end before it has filled the memory. */
const MATCH_LIMIT = 20_000;

const engine = engines.native;
const version = engine?.info.pcre2;

/** Where xypcre may still differ from Perl. `docs/functions.md` names each. */
const LEFT = {
  'a possessive or atomic item in a lookbehind of varying length': ({ source }) =>
    varyingLookbehinds(source, { version })
      .flatMap(itemsIn)
      .some(({ mode, kind }) => mode === 'possessive' || kind === 'atomic'),
  'a lookbehind of varying length as a condition': ({ source }) =>
    varyingLookbehinds(source, { version }).some(isCondition),
  'a verb that Perl runs otherwise': ({ source, ours, interpreter }) =>
    ours === interpreter && /\(\*(?:COMMIT|PRUNE|SKIP|THEN)/.test(source),
  'an empty match before (*SKIP)(*FAIL)': ({ source }) => /\*\+?\(\*SKIP\)\(\*F\)/.test(source),
  'a group that Perl keeps from a failed attempt': ({ ours, right, interpreter }) => {
    const [own, perls] = [ours, right].map((answer) => JSON.parse(answer).flat());
    const isOnlyUnset =
      own.length === perls.length && own.every((at, index) => at === -1 || at === perls[index]);
    return ours === interpreter && isOnlyUnset;
  },
};

function* validPatterns(count: number) {
  const { seed } = fc.readConfigureGlobal();
  for (let round = 0; ; round++) {
    const options = { seed: seed * 1000 + round, numRuns: 1000, unbiased: true };
    for (const [source, subjects] of fc.sample(fc.tuple(anyPattern, SUBJECTS), options)) {
      try {
        yield { source, pattern: engine.compile(source), subjects };
        if (--count === 0) return;
      } catch (error) {
        if (error.kind !== 'bad_pattern') throw error;
      }
    }
  }
}

/** The offsets of every match and group, in code points and as JSON. `undefined` if PCRE2 gives up. */
function matchesOf(pattern, subject: string, groupCount: number) {
  const inCodePoints = (offset: number) => (offset < 0 ? -1 : [...subject.slice(0, offset)].length);
  const groups = Array.from({ length: groupCount + 1 }, (_, group) => group);
  const scan = new Scan(pattern, subject);
  const matches = [];
  try {
    while (scan.next())
      matches.push(groups.flatMap((group) => [scan.start(group), scan.end(group)]).map(inCodePoints));
    return JSON.stringify(matches);
  } catch (error) {
    if (error.kind === undefined) throw error;
    return undefined;
  }
}

/** What the bare JIT, the bare interpreter and xypcre find in each subject on which PCRE2 does not give up. */
function answersFor(bare: BarePcre2, { source, pattern, subjects }) {
  return bare.withBothModes(source, (...modes) =>
    subjects.flatMap((subject) => {
      const [jit, interpreter, ours] = [...modes, pattern].map((own) =>
        matchesOf(own, subject, pattern.groupCount),
      );
      return jit && interpreter && ours ? [{ source, subject, jit, interpreter, ours }] : [];
    }),
  );
}

/**
 * Adds the right answer to each dispute. Perl decides, unless it lacks the syntax, has an answer of its own, or meets
 * a CR, which is no newline to it. Then xypcre must at least give the same answer with the JIT as without it.
 */
function judged(disputes, { source, pattern: { groupCount } }) {
  const subjects = disputes.map(({ subject }) => subject);
  const perl = perlMatches(source, subjects, groupCount).map((matches) => JSON.stringify(matches));
  return disputes.map((dispute, index) => {
    const { subject, jit, interpreter, ours } = dispute;
    const meetsCr = subject.includes('\r') && !source.includes('(*LF)');
    if (!meetsCr && [jit, interpreter, ours].includes(perl[index])) return { ...dispute, right: perl[index] };
    return {
      ...dispute,
      right: matchesOf(engine.compile(`(*NO_JIT)${source}`), subject, groupCount) ?? ours,
    };
  });
}

test.runIf(engine?.info.jit)(
  `where the JIT and the interpreter of PCRE2 ${version} differ, xypcre has Perl's answer`,
  ({ skip }) => {
    skip(!hasPerl && !(process.env.CI && process.platform === 'linux'), 'it needs Perl 5.30 or later');
    const bare = new BarePcre2();
    for (const { binding } of [bare, engine]) binding.capMatchLimit(MATCH_LIMIT);
    const unexplained = [];
    const patternCounts = { matching: 0, disputed: 0 };
    for (const example of validPatterns(PATTERNS)) {
      const answers = answersFor(bare, example);
      if (answers.some(({ ours }) => ours !== '[]')) patternCounts.matching++;
      const disputes = answers.filter(({ jit, interpreter, ours }) => jit !== interpreter || ours !== jit);
      if (disputes.length === 0) continue;
      patternCounts.disputed++;

      const wrong = judged(disputes, example).filter(({ ours, right }) => ours !== right);
      const kinds = wrong.map((dispute) => Object.keys(LEFT).find((kind) => LEFT[kind](dispute)));
      if (kinds.includes(undefined)) unexplained.push(wrong[kinds.indexOf(undefined)]);
      else if (kinds[0]) patternCounts[kinds[0]] = (patternCounts[kinds[0]] ?? 0) + 1;
    }
    if (import.meta.env.MODE === 'long')
      console.info(`Of ${PATTERNS} patterns on ${version}:`, patternCounts);
    expect(unexplained).toEqual([]);
    expect(patternCounts.matching).toBeGreaterThan(PATTERNS / 2);
  },
);
