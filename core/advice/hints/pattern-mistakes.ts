import type { Hint } from '../../../protocol/contract.js';
import type { HintContext } from '../../../protocol/hint-context.js';
import { applyEdits, asPlainText } from '../../syntax/edits.js';
import { originalDialectEdits } from '../../syntax/original-dialect.js';
import { parsePattern, withFlags } from '../../syntax/parse.js';
import type { Token } from '../../syntax/token.js';
import { optionName, type Proposal } from './proposal.js';

/** Mistakes in the pattern itself. Most are the syntax of another tool. */
export function patternProposals(context: HintContext, hasLines: boolean): Proposal[] {
  const { pattern, fixed, dialect } = context;
  if (fixed) return [];
  const { tokens } = parsePattern(pattern);
  return [
    delimiters(pattern, tokens),
    wildcard(pattern, hasLines),
    lateSetting(pattern, tokens),
    context.outcome === 'invalid' ? sharedName(pattern, tokens) : undefined,
    javaScriptEscape(pattern, tokens) ??
      windowsPath(context, tokens) ??
      (dialect === 'original' ? undefined : pcre1(pattern, tokens)),
  ].filter((proposal) => proposal !== undefined);
}

/**
 * `/pattern/flags`, as in JavaScript. `/tmp/` is more likely a path, so the slashes count only with flags, or around
 * clear regex syntax.
 */
function delimiters(source: string, tokens: readonly Token[]): Proposal | undefined {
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
      'The slashes around the pattern are matched as text. If they are not meant so, leave them out, and write flags as in (?i).',
    fixes: [(flags.includes('u') ? '(*UCP)' : '') + (inline && `(?${inline})`) + body],
    // `/(…)/` is also a common way to capture a folder's name from a path.
    isEvident: isEvident || !/^\(.*\)$/s.test(body),
  };
}

function fromWildcard(wildcard: string): string {
  const translate = (piece: string): string =>
    piece === '?' ? '.' : piece.startsWith('*') ? '.*' : asPlainText(piece);
  return wildcard.replace(/\*+|\?|[^*?]+/g, translate);
}

/** A shell wildcard such as `*.txt`. It must start with a star, which no valid pattern does, or end in an extension. */
function wildcard(source: string, hasLines: boolean): Proposal | undefined {
  const parts = source.split(/ *[;,|] *(?=[^;,|]*[*?])/);
  const isWildcard = (part: string): boolean =>
    /^[^\\^$()|+[\]{}]*$/.test(part) && /^\*|(?:^|[^.])[*?].*\.\w+$|[^.]\*\.\*$/.test(part);
  if (!parts.every(isWildcard) || /\*\*(?!\/)/.test(source)) return undefined;

  const bodies = parts.map(fromWildcard);
  const body = bodies.length > 1 ? `(?:${bodies.join('|')})` : bodies.join('');
  const start = parts.every((part) => part.startsWith('*')) ? '' : '^';
  const end = parts.every((part) => part.endsWith('*')) ? '' : '$';
  return {
    kind: 'glob',
    message:
      'This looks like a wildcard. In a pattern, “any text” is .* and a dot is \\. With a name on each line, put (?m) first.',
    fixes: [start + body + end, body + end].map((fix) => (hasLines ? `(?m)${fix}` : fix)),
  };
}

function lateSetting(source: string, tokens: readonly Token[]): Proposal | undefined {
  const late = tokens.filter(({ fault }) => fault === 'late_setting');
  if (late.length === 0) return undefined;
  const settings = late.map(({ start, end }) => source.slice(start, end)).join('');
  const rest = applyEdits(
    source,
    late.map(({ start, end }) => ({ start, end, text: '' })),
  );
  const message = `${settings} must stand at the very start of the pattern.`;
  return { kind: 'verb_order', message, fixes: [settings + rest], standsAlone: true };
}

function sharedName(source: string, tokens: readonly Token[]): Proposal | undefined {
  const named = tokens.filter(({ kind, name }) => kind === 'capture' && name !== undefined);
  const second = named.find(
    ({ name, flags }, index) => !flags.includes('J') && named.findIndex((own) => own.name === name) < index,
  );
  if (!second) return undefined;
  const message = `Two groups are named “${second.name}”. Rename one, or allow that with (?J).`;
  return { kind: 'shared_name', message, fixes: [withFlags(source, 'J')] };
}

function javaScriptEscape(source: string, tokens: readonly Token[]): Proposal | undefined {
  const ESCAPE = /\\u(?:\{([\da-f]{1,6})\}|(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})|([\da-f]{4}))/gi;
  const starts = new Set(tokens.filter(({ kind }) => kind === 'error').map(({ start }) => start));
  const edits = [...source.matchAll(ESCAPE)]
    .filter(({ index, 0: written }) => starts.has(index) && written[1] === 'u')
    .map(({ index, 0: written, 1: braced, 2: high, 3: low = '', 4: plain }) => {
      const pair = high && String.fromCharCode(Number.parseInt(high, 16), Number.parseInt(low, 16));
      const code = pair ? (pair.codePointAt(0) ?? 0) : Number.parseInt(braced ?? plain ?? '', 16);
      return { start: index, end: index + written.length, text: `\\x{${code.toString(16)}}` };
    });
  const [first] = edits;
  if (!first) return undefined;
  const message = `PCRE2 writes ${source.slice(first.start, first.end)} as ${first.text}.`;
  return { kind: 'unicode_escape', message, fixes: [applyEdits(source, edits)], standsAlone: true };
}

/**
 * An unescaped Windows path. It starts with a drive or a server, or is only words and backslashes with an escape that
 * PCRE2 refuses.
 */
function windowsPath(context: HintContext, tokens: readonly Token[]): Proposal | undefined {
  const { pattern } = context;
  const hasRoot = /^\^?(?:[A-Za-z]:\\(?![\\.])|\\\\[\w.-]+\\\w)/.test(pattern);
  const isWords = /^[^\\*+?[\]{}|^]*(?:\\[\p{L}\d_][^\\*+?[\]{}|^]+)+\\?$/u.test(pattern);
  if (!hasRoot && !isWords) return undefined;
  const isRefused = tokens.some(({ kind }) => kind === 'error');
  const isLikely = hasRoot || (isRefused && /\\[A-Z]|\\.*\\/.test(pattern));
  if (context.outcome === 'invalid' && !isLikely) return undefined;
  // Double each backslash, except in `\d+` and the like and before punctuation, where it was meant as regex syntax.
  const doubled = pattern.replace(/\\[dws](?=[*+{])|\\[!-/:-@[-^`{-~]|(\\)/g, (found, lone) =>
    lone ? '\\\\' : found,
  );
  const isPattern = !/^[^*+?[\]{}|^]*$/.test(pattern) || /\\\.|\$$/.test(pattern);
  return {
    kind: 'path',
    message: `This looks like a path, but in a pattern a backslash starts an escape. Use ${optionName('fixed', context)} for plain text, or double each backslash.`,
    fixes: /\\\*\.\w+$/.test(pattern)
      ? [fromWildcard(pattern)]
      : isPattern
        ? [doubled]
        : [asPlainText(pattern)],
    // With only one name after the drive it may be a valid pattern, as T:\sfoo is.
    isEvident: hasRoot && (isRefused || /^\^?\w:(?:\\[a-z]{3}[^\\]*){2}/i.test(pattern)),
  };
}

/** Text such as `Report (1)` or `a+b`, whose signs were not meant as syntax. For a pattern that has found nothing. */
export function plainText(context: HintContext): Proposal[] {
  const { pattern, fixed, isTest } = context;
  if (fixed || isTest || pattern.includes('\\') || !/[([+]/.test(pattern) || !/[\p{L}\d]/u.test(pattern))
    return [];
  const message = `The pattern is there as plain text, but signs such as ( [ + are syntax in a pattern. Use ${optionName('fixed', context)}, or put a backslash before each.`;
  return [{ kind: 'plain_text', message, fixes: [asPlainText(pattern)] }];
}

function pcre1(source: string, tokens: readonly Token[]): Proposal | undefined {
  const edits = originalDialectEdits(source, tokens);
  const cause = tokens.find(({ start }) => start === edits[0]?.start);
  if (!cause) return undefined;
  const message = `PCRE1 let this pass, but PCRE2 does not: ${cause.text}.`;
  return { kind: 'pcre1', message, fixes: [applyEdits(source, edits)], standsAlone: true };
}

/**
 * sed's `s/a/b/`, given as the pattern. The hint has no `fix`, because both the pattern and the replacement must
 * change.
 */
export function substitutionHint(pattern: string): Hint | undefined {
  const [, , from, to, flags = ''] =
    /^s([/#|!,@])((?:\\.|(?!\1)[^\\])+)\1((?:\\.|(?!\1)[^\\])*)\1([gimsx]*)$/s.exec(pattern) ?? [];
  if (from === undefined) return undefined;
  const inline = flags.replace('g', '');
  return {
    kind: 'substitution',
    message: `The pattern and the replacement are two arguments, with no s/…/…/ around them: here “${inline && `(?${inline})`}${from}” and “${to}”.`,
  };
}
