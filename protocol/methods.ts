import * as v from 'valibot';
import { DIALECTS, REPLACE_MODES, VIEWS, type Method, type Params, type Settings } from './contract.js';
import { badParam, XypcreError } from './errors.js';
import { LIMITS } from './limits.js';
import {
  DEFAULT_SETTINGS,
  OPTION_ENTRIES,
  patternName,
  SAVED_OPTION_ENTRIES,
  SAVED_PATTERN_ENTRIES,
  SETTING_SCHEMAS,
} from './settings.js';
import {
  integer,
  milliseconds,
  NUMERIC,
  oneOf,
  scriptFlag,
  text,
  Unparsed,
  unwrap,
  type Schema,
} from './values.js';

const subject = v.custom<string | string[] | Unparsed>(
  (value) =>
    typeof value === 'string' ||
    value instanceof Unparsed ||
    (Array.isArray(value) && value.every((item) => typeof item === 'string')),
  'must be a string or a list of strings',
);
const data = v.custom<string | Unparsed>(
  (value) => typeof value === 'string' || (value instanceof Unparsed && !value.isList),
  'must be a string',
);
const sep = v.optional(text(), '||');
const format = v.optional(oneOf([0, 1, 2, 'list']), 2);
const limit = v.optional(integer(0), LIMITS.matches);
const search = { string: subject, pattern: v.optional(text()) };
const options = { ...OPTION_ENTRIES, dialect: v.optional(oneOf(DIALECTS)) };
const paths = v.array(text(32_767), 'must be a list of paths');
const byNameOnly = { ...options, saved: v.optional(patternName), timeoutMs: v.optional(milliseconds) };
const ofFunctions = { ...byNameOnly, cure: v.optional(scriptFlag) };

type OptionalSettings = { [Name in keyof Settings]: v.OptionalSchema<Schema<Settings[Name]>, undefined> };
const optionalSettings = Object.fromEntries(
  Object.entries(SETTING_SCHEMAS).map(([name, schema]) => [name, v.optional(schema)]),
) as OptionalSettings;

interface Signature<Entries extends v.ObjectEntries> {
  positions: string[];
  schema: v.ObjectSchema<Entries, undefined>;
}

function signature<Positional extends v.ObjectEntries, Named extends v.ObjectEntries>(
  positional: Positional,
  named: Named,
): Signature<Positional & Named> {
  return { positions: Object.keys(positional), schema: v.object({ ...positional, ...named }) };
}

/** The method table: each method's parameters, in their order, and then those that go by name only. */
const METHODS = {
  pcrematch: signature({ ...search, sep, index: v.optional(integer(), 0), format }, ofFunctions),
  pcrecapture: signature(
    {
      ...search,
      index: v.optional(v.union([integer(), text(128)], "must be a group's number or name"), 1),
      sep,
      format,
    },
    ofFunctions,
  ),
  pcresplit: signature({ ...search, sep, format }, ofFunctions),
  pcrereplace: signature(
    { ...search, replace: v.optional(text()), mode: v.optional(oneOf(REPLACE_MODES)) },
    {
      ...ofFunctions,
      max: SAVED_OPTION_ENTRIES.max,
      each: v.optional(v.pipe(text(), v.nonEmpty('must not be empty'))),
    },
  ),
  pcretest: signature(search, ofFunctions),
  pcretoken: signature(
    {
      data,
      index: v.optional(v.union([integer(), v.literal('count')], 'must be a whole number or "count"'), 1),
      format: v.optional(oneOf([0, 1, 2]), 2),
      sep,
    },
    {},
  ),
  matches: signature({ ...search, limit }, ofFunctions),
  locate: signature({ ...search, limit }, ofFunctions),
  explain: signature({ pattern: search.pattern }, byNameOnly),
  diagnose: signature({ ...search, string: data }, byNameOnly),
  check: signature({ pattern: search.pattern }, byNameOnly),
  'command.run': signature({ data }, {}),
  status: signature({}, {}),
  cancel: signature({ id: v.union([v.string(), v.number()], "must be an earlier request's id") }, {}),
  'jobs.list': signature({}, {}),
  'jobs.kill': signature({ id: integer() }, {}),
  'jobs.killAll': signature({}, {}),
  'jobs.attach': signature({ method: text(100), pattern: text(), size: v.optional(integer(0), 0) }, {}),
  'jobs.describe': signature(
    { string: v.optional(data) },
    {
      ...options,
      size: v.optional(integer(0)),
      file: v.optional(text(32_767)),
      replace: v.optional(text()),
      mode: v.optional(oneOf(REPLACE_MODES)),
      max: SAVED_OPTION_ENTRIES.max,
    },
  ),
  'jobs.detach': signature({ failure: v.optional(oneOf(['match_limit', 'timeout', 'crashed'])) }, {}),
  'settings.get': signature({}, {}),
  'settings.set': signature({}, optionalSettings),
  'patterns.list': signature({}, {}),
  'patterns.save': signature(SAVED_PATTERN_ENTRIES, SAVED_OPTION_ENTRIES),
  'patterns.rename': signature({ name: patternName, to: patternName }, {}),
  'patterns.delete': signature({ name: patternName }, {}),
  'token.renew': signature({}, {}),
  'service.stop': signature({}, {}),
  'window.open': signature({ view: v.optional(oneOf(VIEWS), 'jobs') }, { paths: v.optional(paths) }),
} satisfies { [M in Method]: { schema: { entries: { [Name in keyof Params<M>]: unknown } } } };

export const METHOD_NAMES = Object.keys(METHODS) as Method[];

/** A method's parameters once they are checked and their defaults filled in. */
export type Checked<M extends Method> = v.InferOutput<(typeof METHODS)[M]['schema']>;

export function checkMethod(name: string): Method {
  if (Object.hasOwn(METHODS, name)) return name as Method;
  throw new XypcreError('unknown_method', `there is no method ${JSON.stringify(name.slice(0, 100))}`);
}

/** A subject stays JSON until a worker reads it. Any other parameter is parsed, unless it is far too large to be valid. */
function isKeptRaw(name: string, value: unknown): boolean {
  return (
    value instanceof Unparsed &&
    (name === 'string' || name === 'data' || value.byteLength > LIMITS.envelopeBytes)
  );
}

/**
 * For `dialect: 'original'`. The original xypcre accepted any `format` and `index`, so bad values are turned into the
 * ones that it used. An index that could be a group's name is left for the pattern to resolve.
 */
function readAsOriginal(method: Method, given: Record<string, unknown>): void {
  const toNumber = (value: unknown): number =>
    typeof value === 'number' || (typeof value === 'string' && NUMERIC.test(value))
      ? Math.trunc(Number(value))
      : NaN;
  const { format, index } = given;
  if (format !== undefined && format !== 'list')
    given.format = [1, 2].find((known) => known === toNumber(format)) ?? 0;
  const mayBeName =
    method === 'pcrecapture' && typeof index === 'string' && /^(?!\d)[\p{L}\p{N}_]{1,128}$/u.test(index);
  if (index !== undefined && !mayBeName) given.index = toNumber(index) || 0;
}

export function checkParams<M extends Method>(method: M, params: object = {}): Checked<M> {
  const { positions, schema }: Signature<v.ObjectEntries> = METHODS[method];
  if (Array.isArray(params) && params.length > positions.length) {
    throw badParam('params', `has ${params.length} values; ${method} takes ${positions.length} by position`);
  }

  const given: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(params) as [string, unknown][]) {
    if (value === undefined) continue;
    const name = Array.isArray(params) ? (positions[Number(key)] ?? key) : key;
    if (!Object.hasOwn(schema.entries, name))
      throw badParam(
        name.slice(0, 100),
        `is not a parameter of ${method}, which takes ${Object.keys(schema.entries).join(', ') || 'none'}`,
      );
    if (value !== null) given[name] = isKeptRaw(name, value) ? value : unwrap(value);
    else if (method === 'settings.set') given[name] = DEFAULT_SETTINGS[name as keyof Settings];
  }

  if (given.dialect === 'original') readAsOriginal(method, given);
  const result = v.safeParse(schema, given, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const name = String(issue.path?.[0]?.key);
  throw badParam(name, name in given ? issue.message : 'is required');
}
