import { charactersIn, type Item } from '../../syntax/tree.js';
import type { Letters } from './alphabet.js';
import type { Outline } from './outline.js';
import { BORDER_MARK, SeededRandom, TARGET_MARK, withoutMarks, Writer } from './writer.js';

/** A recipe for subjects that may be slow: a lead-in to a loop, a piece that is repeated, and a tail that fails. */
export interface Pump {
  lead: string;
  piece: string;
  tail: string;
}

/** For each walk through the pattern: how many iterations beyond its minimum a repetition may make. */
const SPREADS = [0, 1, 1, 2];
const MAX_LETTERS = 6;
const BODIES_PER_WALK = 3;
const MAX_BORDERS = 10;

/** Yields pumps for each loop, made from the pattern's own characters. The plainest come first, and some come twice. */
export function* pumpsOf(outline: Outline): Generator<Pump> {
  const random = new SeededRandom();
  const repetitions = outline.items.filter((item) => item.type === 'repetition' && item.max > 1);
  for (const spread of SPREADS)
    for (const loop of [...repetitions, ...outline.called]) yield* pumpsOfLoop(loop, outline, random, spread);
}

function* pumpsOfLoop(loop: Item, outline: Outline, random: SeededRandom, spread: number): Generator<Pump> {
  const { alphabet } = outline;
  const walk = new Writer(outline, random, spread, loop).write(outline.root);
  const at = walk.indexOf(TARGET_MARK);
  if (at < 0) return;
  const lead = withoutMarks(walk.slice(0, at));
  const stretches = walk.slice(at).split(BORDER_MARK).map(withoutMarks).filter(Boolean);
  const rest = stretches.join('');

  const inLoop = charactersIn(loop).reduce((all, own) => all | alphabet.lettersOf(own), 0n);
  const samples = (letters: Letters): string[] =>
    alphabet.samplesOf(letters).map((own) => own.find((one) => /[a-z!]/.test(one)) ?? own[0] ?? '');
  const body = loop.type === 'repetition' ? loop.item : loop;
  const pieces = [
    ...samples(inLoop).slice(0, MAX_LETTERS),
    ...Array.from({ length: BODIES_PER_WALK }, () => new Writer(outline, random, spread).write(body)),
    // Loops in a row, as in `.*a.*b.*c`, compete for a text that has what lies between them again and again.
    ...stretches.slice(0, MAX_BORDERS).map((_, index) => stretches.slice(0, index + 1).join('')),
    stretches.slice(0, -1).join(''),
    lead,
  ];
  const breaks = new Set([
    ...samples(alphabet.all & ~inLoop).slice(0, 2),
    '\n',
    ...samples(alphabet.all).slice(0, 2),
  ]);
  // PCRE2 makes no attempt unless the pattern's last literal is in the subject, so most tails have the end of a match.
  const last = Array.from(rest).at(-1) ?? '';
  const tails = [
    '',
    ...[...breaks].flatMap((own) => [own, own + rest + own, own + last + own, own + own + rest]),
  ];
  for (const piece of new Set(pieces))
    if (piece !== '') for (const tail of tails) yield { lead, piece, tail };
}
