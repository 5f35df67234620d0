import type { Outline } from './outline.js';
import { SeededRandom, Writer } from './writer.js';

/** Generates short subjects from a pattern, so that many of them match it, and small mutations of those. */

const MADE = 150;
const CHANGED = 450;
const SPREADS = [1, 2, 3, 1, 2, 6];

export function subjectsFrom(outline: Outline): string[] {
  const random = new SeededRandom();
  const made = Array.from({ length: MADE }, (_, index) =>
    new Writer(outline, random, SPREADS[index % SPREADS.length] ?? 1).write(outline.root),
  );
  const pieces = [...outline.alphabet.samples.flat(), '\r\n', '\n', ' '];
  const change = (text: string): string => {
    const characters = Array.from(text);
    const at = random.below(characters.length + 1);
    const replacements = [
      [],
      [random.pick(pieces) ?? ''],
      characters.slice(at, at + 1 + random.below(3)),
      [random.pick(made) ?? ''],
    ];
    characters.splice(at, random.below(2), ...(random.pick(replacements) ?? []));
    return characters.join('');
  };
  const changed = Array.from({ length: CHANGED }, (_, index) => {
    const text = made[index % MADE] ?? '';
    // Two texts in a row test a match that begins where the last one ended.
    return index % 4 === 0
      ? text + (random.pick(['', '', '\r\n', ' ']) ?? '') + (random.pick(made) ?? '')
      : change(index % 4 === 1 ? change(text) : text);
  });
  return [...made, ...changed];
}
