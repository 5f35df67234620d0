import * as v from 'valibot';
import { LIMITS } from './limits.js';

/** Schemas of single values. Each message completes a sentence that starts with the parameter's name. */

export type Schema<Output> = v.GenericSchema<unknown, Output>;

/** A large value of a request, which the service leaves as JSON for a worker to read. */
export abstract class Unparsed {
  abstract readonly isList: boolean;
  abstract readonly byteLength: number;
  abstract parse(): unknown;
}

export function unwrap(value: unknown): unknown {
  return value instanceof Unparsed ? value.parse() : value;
}

export const NUMERIC = /^\s*[+-]?\d+(\.\d+)?\s*$/;

/** Many scripts have only strings, so "3" stands for 3 wherever a number may. */
export function numeric<Output>(schema: Schema<Output>): Schema<Output> {
  return v.pipe(
    v.unknown(),
    v.transform((value) => (typeof value === 'string' && NUMERIC.test(value) ? Number(value) : value)),
    schema,
  );
}

function describeRange(min?: number, max?: number): string {
  if (min === undefined) return '';
  return max === undefined ? ` of ${min} or more` : ` from ${min} to ${max}`;
}

export function integer(min?: number, max?: number, range = describeRange(min, max)): Schema<number> {
  return numeric(
    v.custom<number>(
      (value) =>
        typeof value === 'number' &&
        Number.isInteger(value) &&
        value >= (min ?? -Infinity) &&
        value <= (max ?? Infinity),
      `must be a whole number${range}`,
    ),
  );
}

export function oneOf<const Option extends string | number>(options: readonly Option[]): Schema<Option> {
  return numeric(v.picklist(options, `must be one of ${options.join(', ')}`));
}

export function text(maxLength: number = LIMITS.patternLength): Schema<string> {
  const tooLong = `is over ${maxLength} characters`;
  return v.pipe(
    v.string((issue) =>
      issue.input instanceof Unparsed && !issue.input.isList ? tooLong : 'must be a string',
    ),
    v.maxLength(maxLength, tooLong),
  );
}

export const flag: Schema<boolean> = v.boolean('must be true or false');

const TRUTHS = new Map<unknown, boolean>([
  ...['true', '1', 1].map((value) => [value, true] as const),
  ...['false', '0', 0].map((value) => [value, false] as const),
]);

/** A boolean that may also be written "true", "false", 1 or 0, because many scripts have only strings and numbers. */
export const scriptFlag: Schema<boolean> = v.pipe(
  v.unknown(),
  v.transform((value) => TRUTHS.get(value) ?? value),
  flag,
);

/** The maximum is the longest delay that `setTimeout` takes. */
export const milliseconds: Schema<number> = integer(
  0,
  2 ** 31 - 1,
  ' of milliseconds, up to 24 days, or 0 for no limit',
);
