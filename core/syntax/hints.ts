import type { Hint, PatternOptions } from '../../protocol/contract.js';
import { applyEdits, literalEdits } from './edits.js';
import { originalDialectEdits } from './original-dialect.js';
import { parsePattern } from './parse.js';
import type { Token } from './token.js';

/** Slips that show in the pattern alone. */
export function patternHints(source: string, { fixed, dialect }: PatternOptions = {}): Hint[] {
  if (fixed) return [];
  const { tokens } = parsePattern(source);
  return [
    delimiterHint(source, tokens),
    globHint(source),
    verbOrderHint(source, tokens),
    dialect === 'original' ? undefined : pcre1Hint(source, tokens),
  ].filter((hint) => hint !== undefined);
}

/** `/tmp/` and `/usr/bin` are paths, so slashes count only with flags, or around what looks like a pattern. */
function delimiterHint(source: string, tokens: readonly Token[]): Hint | undefined {
  const [, body, flags = ''] = /^\/([^]+)\/([gimsux]*)$/.exec(source) ?? [];
  if (body === undefined || new Set(flags).size < flags.length) return undefined;
  const inner = tokens.filter(({ start }) => start > 0 && start <= body.length);
  const hasSlash = inner.some(({ kind, start }) => kind === 'literal' && source[start] === '/');
  const looksLikePattern = inner.some(({ kind }) => kind !== 'literal');
  const isEvident =
    /^(?:[gi]|g[im]+|[im]+g)$/.test(flags) || (flags !== '' && looksLikePattern) || /^\^|[^\\]\$$/.test(body);
  if (hasSlash || !(isEvident || (looksLikePattern && /\\[dws]/i.test(body)))) return undefined;

  const inline = flags.replace(/[gu]/g, '');
  return {
    kind: 'delimiters',
    message:
      'The slashes around the pattern are matched as text. Leave them out, and write flags as in (?i).',
    fix: (inline && `(?${inline})`) + body,
  };
}

/** A wildcard that starts with a star is never a valid pattern. */
function globHint(source: string): Hint | undefined {
  if (!/^\*[^\\^$()|+[\]{}]*$/.test(source)) return undefined;
  const translate = (part: string): string =>
    part === '?' ? '.' : part.startsWith('*') ? '.*' : applyEdits(part, literalEdits(part));
  const fix = source.replace(/\*+|\?|[^*?]+/g, translate) + (source.endsWith('*') ? '' : '$');
  return {
    kind: 'glob',
    message: 'This looks like a wildcard. In a pattern, “any text” is .* and a dot is \\.',
    fix,
  };
}

function verbOrderHint(source: string, tokens: readonly Token[]): Hint | undefined {
  const late = tokens.filter(({ fault }) => fault === 'late_setting');
  if (late.length === 0) return undefined;
  const settings = late.map(({ start, end }) => source.slice(start, end)).join('');
  const rest = applyEdits(
    source,
    late.map(({ start, end }) => ({ start, end, text: '' })),
  );
  return {
    kind: 'verb_order',
    message: `${settings} must stand at the very start of the pattern.`,
    fix: settings + rest,
  };
}

function pcre1Hint(source: string, tokens: readonly Token[]): Hint | undefined {
  const edits = originalDialectEdits(source, tokens);
  const cause = tokens.find(({ start }) => start === edits[0]?.start);
  if (!cause) return undefined;
  return {
    kind: 'pcre1',
    message: `PCRE1 let this pass, but PCRE2 does not: ${cause.text}.`,
    fix: applyEdits(source, edits),
  };
}
