import type { Field, Fields } from '../../core/rename/planning/fields.js';
import { KINDS, RENAME_RANGES, SORTS, type RenameOptions } from '../../protocol/draft.js';
import { usageError, type Invocation } from '../arguments.js';
import type { FlagName } from '../flags.js';

/** The flags that have no effect without a field in the replacement, each with the fields that it needs. */
const NEEDS: [flag: FlagName, kinds: Field['kind'][], written: string][] = [
  ['sort', ['count'], '${#}'],
  ['per-folder', ['count'], '${#}'],
  ['keep-pairs', ['count', 'date'], '${#} or ${#date}'],
  ['add', ['number'], '${#number}'],
];

const WHOLE = /^[-+]?\d+$/;

export function renameOptions({ flags }: Invocation, fields: Fields): RenameOptions {
  const refuse = (flag: FlagName, problem: string): never => {
    throw usageError(`--${flag} ${problem}`, 'rename');
  };
  const inRange = (flag: keyof typeof RENAME_RANGES, usual: number): number => {
    const { min, max } = RENAME_RANGES[flag];
    const text = flags[flag] ?? String(usual);
    const value = WHOLE.test(text) ? Number(text) : NaN;
    return value >= min && value <= max
      ? value
      : refuse(flag, `must be a whole number from ${min} to ${max}`);
  };
  const choice = <Value>(flag: 'sort' | 'only', values: readonly Value[]): Value | undefined =>
    flags[flag] === undefined
      ? undefined
      : (values.find((value) => value === flags[flag]) ??
        refuse(flag, `must be one of ${values.join(', ')}`));

  const options = {
    stem: flags.stem,
    recursive: flags.recursive,
    only: choice('only', KINDS),
    sort: choice('sort', SORTS),
    perFolder: flags['per-folder'],
    keepPairs: flags['keep-pairs'],
    start: inRange('start', 1),
    step: inRange('step', 1),
    pad: inRange('pad', 0),
    add: WHOLE.test(flags.add ?? '0') ? BigInt(flags.add ?? 0) : refuse('add', 'must be a whole number'),
  };
  for (const [flag, kinds, written] of NEEDS)
    if (flag in flags && !kinds.some((kind) => fields.has(kind)))
      refuse(flag, `needs ${written} in the replacement`);
  // Earlier releases allow these two flags without any field, so they are refused only when they were clearly meant for
  // ${#number}.
  for (const flag of ['start', 'step'] as const)
    if (flag in flags && fields.has('number') && !fields.has('count'))
      refuse(flag, 'is for ${#}; --add changes ${#number}');
  if (options.keepPairs && options.only === 'folders')
    refuse('keep-pairs', 'is for files, which --only folders leaves alone');
  return options;
}
