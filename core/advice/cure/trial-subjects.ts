import type { Group, Item } from '../../syntax/tree.js';
import type { Outline } from './outline.js';

/** Generates short subjects from a pattern, so that many of them match it, and small mutations of those. */

const MADE = 150;
const CHANGED = 450;
const MAX_LENGTH = 400;
const MAX_CALLS = 3;
const SPREADS = [1, 2, 3, 1, 2, 6];

/** Gives the same numbers every time, so that a diagnosis is repeatable. */
class SeededRandom {
  private state = 0x2f6e2b1;

  /** A whole number from 0 to `count - 1`. */
  below(count: number): number {
    this.state = (Math.imul(this.state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * count);
  }

  pick<Value>(values: readonly Value[]): Value | undefined {
    return values[this.below(values.length)];
  }
}

/** Generates a text by walking through the pattern. Anchors are ignored, so the text may not match after all. */
class Writer {
  private readonly captured = new Map<Group, string>();
  private room = MAX_LENGTH;

  constructor(
    private readonly outline: Outline,
    private readonly random: SeededRandom,
    /** How many iterations beyond its minimum a repetition may make. */
    private readonly spread: number,
  ) {}

  write(item: Item, calls = 0): string {
    const { outline, random } = this;
    if (this.room-- < 0) return '';
    if (item.type === 'character')
      return (
        random.pick(random.pick(outline.alphabet.samplesOf(outline.alphabet.lettersOf(item))) ?? []) ?? ''
      );
    if (item.type === 'group') return this.writeGroup(item, calls);
    if (item.type === 'repetition') {
      const rounds = Math.min(item.min + random.below(this.spread + 1), item.max, MAX_LENGTH);
      return Array.from({ length: rounds }, () => this.write(item.item, calls)).join('');
    }
    const [target] = outline.targetsOf(item.token);
    if (item.token.kind === 'recursion')
      return target && calls < MAX_CALLS ? this.write(target, calls + 1) : '';
    if (target) return this.captured.get(target) ?? '';
    return { '\\R': random.pick(['\n', '\r\n']), '\\X': 'e' }[item.text] ?? '';
  }

  /** A lookaround's text is written only sometimes, because the items beside it may already supply it. */
  private writeGroup(group: Group, calls: number): string {
    const isNegative = /^\((?:\?<?!|\*n(?:l|egative))/.test(group.opener);
    if (
      isNegative ||
      group.opener === '(?(DEFINE)' ||
      (group.kind.startsWith('look') && this.random.below(3) === 0)
    )
      return '';
    const text = (this.random.pick(group.alternatives) ?? []).map((item) => this.write(item, calls)).join('');
    this.captured.set(group, text);
    return text;
  }
}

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
