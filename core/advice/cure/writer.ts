import { covers, type Group, type Item } from '../../syntax/tree.js';
import type { Outline } from './outline.js';

const MAX_LENGTH = 400;
const MAX_CALLS = 3;

/** Noncharacters. With a `target`, the first stands where that begins, and the second where a repetition or an anchor does, or ends. */
export const [TARGET_MARK, BORDER_MARK] = ['\ufdd0', '\ufdd1'];

export function withoutMarks(text: string): string {
  return text.replaceAll(TARGET_MARK, '').replaceAll(BORDER_MARK, '');
}

/** Gives the same numbers every time, so that a diagnosis is repeatable. */
export class SeededRandom {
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
export class Writer {
  private readonly captured = new Map<Group, string>();
  private room = MAX_LENGTH;

  constructor(
    private readonly outline: Outline,
    private readonly random: SeededRandom,
    /** How many iterations beyond its minimum a repetition may make. */
    private readonly spread: number,
    /** An item that the text must lead through. */
    private readonly target?: Item,
  ) {}

  write(item: Item, calls = 0): string {
    const text = this.writeUnmarked(item, calls);
    if (!this.target) return text;
    const border = item.type === 'repetition' || item.type === 'single' ? BORDER_MARK : '';
    return (item === this.target ? TARGET_MARK : border) + text + border;
  }

  private holdsTarget(item: Item): boolean {
    return this.target !== undefined && covers(item, this.target);
  }

  private writeUnmarked(item: Item, calls: number): string {
    const { outline, random } = this;
    if (this.room-- < 0) return '';
    if (item.type === 'character')
      return (
        random.pick(random.pick(outline.alphabet.samplesOf(outline.alphabet.lettersOf(item))) ?? []) ?? ''
      );
    if (item.type === 'group') return this.writeGroup(item, calls);
    if (item.type === 'repetition') {
      const least = Math.max(item.min, Number(this.holdsTarget(item)));
      const rounds = Math.min(least + random.below(this.spread + 1), item.max, MAX_LENGTH);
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
    const isLeftOut = (): boolean =>
      isNegative || (group.kind.startsWith('look') && this.random.below(3) === 0);
    if (group.opener === '(?(DEFINE)' || (!this.holdsTarget(group) && isLeftOut())) return '';
    const wanted =
      calls === 0
        ? group.alternatives.find((items) => items.some((item) => this.holdsTarget(item)))
        : undefined;
    const items = wanted ?? this.random.pick(group.alternatives) ?? [];
    const text = items.map((item) => this.write(item, calls)).join('');
    this.captured.set(group, withoutMarks(text));
    return text;
  }
}
