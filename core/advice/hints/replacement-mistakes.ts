import type { Hint } from '../../../protocol/contract.js';
import type { HintContext } from '../../../protocol/hint-context.js';
import { applyEdits, insertion, type PatternEdit } from '../../syntax/edits.js';
import { parsePattern } from '../../syntax/parse.js';
import { optionName } from './proposal.js';

type Replacement = NonNullable<HintContext['replacement']>;

/** Hints for mistakes in a replacement. The `fix` of each is a replacement, not a pattern. */
export function replacementHints(context: HintContext): Hint[] {
  const { replacement, outcome } = context;
  if (
    !replacement ||
    replacement.mode === 'literal' ||
    outcome === 'invalid' ||
    !/[$\\/]/.test(replacement.replace)
  )
    return [];
  return [
    foreignReference(context, replacement) ?? foreignField(context, replacement),
    moveToFolder(context, replacement) ??
      groupInPath(context, replacement) ??
      droppedBackslash(context, replacement),
    missingMode(context, replacement),
  ].filter((hint) => hint !== undefined);
}

/**
 * Group references in the syntax of other tools. The first alternative consumes escaped characters, so that `\$x` is
 * skipped.
 */
const FOREIGN_REFERENCE =
  /\\[!-/:-@[-`{-~]|\$&|\$\+?<(\w+)>|\\[gk]<(\w+)>|\\g\{(\w+)\}|\$\+\{(\w+)\}|\$([A-Za-z_]\w*)/g;

/** A group reference such as `$&` or `\g<name>`. Only a group that the pattern has counts, so `$HOME` gets no hint. */
function foreignReference({ pattern, fixed }: HintContext, { replace }: Replacement): Hint | undefined {
  const references = [...replace.matchAll(FOREIGN_REFERENCE)];
  if (references.length === 0) return undefined;
  const { tokens, groupCount } = parsePattern(fixed ? '' : pattern);
  const edits: PatternEdit[] = [];
  for (const found of references) {
    const group = found.slice(1).join('');
    const exists = /^\d+$/.test(group)
      ? Number(group) <= groupCount
      : tokens.some(({ name }) => name === group);
    const text = found[0] === '$&' ? '$0' : exists ? `\${${group}}` : undefined;
    const end = found.index + found[0].length;
    if (text)
      edits.push({
        start: found.index,
        end,
        text: text === '$0' && /\d/.test(replace.charAt(end)) ? '${0}' : text,
      });
  }
  const [first] = edits;
  if (!first) return undefined;
  const message = `${replace.slice(first.start, first.end)} stays as text in a replacement; write ${first.text}.`;
  return { kind: 'replacement', message, fix: applyEdits(replace, edits) };
}

/** Text that only looks like an escape: folders such as `\new` and `\temp`, and LaTeX commands. */
const NO_ESCAPE =
  /^\\(?:(?:new|name|node|notes?|te?mp|tests?|text|tools?|root|release|reports?)(?![a-z])|[a-z]{2,}[{[])/;

/**
 * Whether a replacement looks like a Windows path. It does if it starts with a drive, a server, a variable or a dot, or
 * if a backslash stands before a word that is no escape.
 */
function isPath(replace: string): boolean {
  const rest = /^(?:[A-Za-z]:|\\|%\w+%|\.\.?)(\\[^\\].*)/s.exec(replace)?.[1];
  const isOneEscape = rest !== undefined && /^\\[nrt][^\\]*$/.test(rest) && !NO_ESCAPE.test(rest);
  return (rest !== undefined && !isOneEscape) || /\w\\(?![ULEulnrt])[A-Za-z]{2}/.test(replace);
}

function groupCountOf({ pattern, fixed }: HintContext): number {
  return fixed ? 0 : parsePattern(pattern).groupCount;
}

/**
 * In a rename, `$1\$2` and `$1/$2` are attempts to move an item into a folder. The first would give a name with `$2` in
 * it.
 */
function moveToFolder(context: HintContext, { replace }: Replacement): Hint | undefined {
  if (!context.isRename) return undefined;
  const separator = [...replace.matchAll(/\\\$(\d|\{\w)|\\[^/]|\/|\\$/g)].find(
    ({ 0: written, 1: group, index }) =>
      group === undefined ? written.length === 1 : index > 0 && !(Number(group) > groupCountOf(context)),
  );
  if (!separator) return undefined;
  const more = separator[0].length === 1 ? '' : ' Here \\$ is a dollar sign, and no folder separator.';
  return { kind: 'folder', message: `A rename cannot move an item to another folder.${more}` };
}

/**
 * Hints when a backslash and digits in a Windows path would be read as a group: in `D:\01 Music`, `\0` inserts the
 * match. There is no hint if the pattern has that group, as in `C:\1`, because it may be meant.
 */
function groupInPath(context: HintContext, { replace }: Replacement): Hint | undefined {
  const isRaw = isPath(replace) && !/.\\\\/.test(replace);
  const mistake = [...replace.matchAll(/\\(\d+)|\\[^]/g)].find(({ 1: digits, index }) => {
    if (digits === undefined) return false;
    if (/^0\d/.test(digits)) return isRaw || /\w/.test(replace.charAt(index - 1));
    return isRaw && Number(digits) > groupCountOf(context);
  });
  if (!mistake) return undefined;
  return {
    kind: 'backslash',
    message: `In a replacement, ${mistake[0].slice(0, 2)} stands for ${mistake[0][1] === '0' ? 'the match' : 'a group'}. For a path, double each backslash, or use ${optionName('literal', context)}.`,
    fix: replace.replaceAll('\\', '\\\\'),
  };
}

/**
 * A replacement drops a backslash before punctuation. That gets a hint, unless it is a needless escape by habit, as in
 * `\.`.
 */
function droppedBackslash(context: HintContext, { replace, mode }: Replacement): Hint | undefined {
  const isRaw = isPath(replace);
  const isLost = (next: string, at: number): boolean => {
    if (next === '\\') return isRaw && at === 0 && /\w\\\w/.test(replace);
    if (/[ULEulnrt]/.test(next)) return isRaw && mode === 'extended' && !/^[$\\]/.test(replace.slice(at + 2));
    return /[!-/:-@[-`{-~]/.test(next) && (isRaw || !/[$.*+?()[\]{}|^/&-]/.test(next));
  };
  const escapes = [...replace.matchAll(/\\([^]?)/g)];
  const lost = escapes.filter(({ 1: next = '', index }) => isLost(next, index));
  const [first] = lost;
  if (!first) return undefined;
  const doubled = (
    isRaw ? escapes.filter((found) => lost.includes(found) || /[^\\\d]/.test(found[1] ?? '')) : lost
  ).map(({ index, 1: next }) => insertion(index, next === '\\' ? '\\\\' : '\\'));
  return {
    kind: 'backslash',
    message: `The backslash of ${first[0]} is dropped from the replacement. Double it to keep it, or use ${optionName('literal', context)}.`,
    fix: applyEdits(replace, doubled),
  };
}

function missingMode(context: HintContext, { replace, mode }: Replacement): Hint | undefined {
  if (mode !== 'xypcre' || isPath(replace)) return undefined;
  const escape = [...replace.matchAll(/\\[^]/g)].find(({ 0: written, index }) => {
    const rest = replace.slice(index);
    const isControl = /[nrt]/.test(written) && !context.isRename && !NO_ESCAPE.test(rest);
    return isControl || /^\\[ULul](?:\\[ULul])?(?:\$[\d{]|\\\d)/.test(rest);
  });
  if (!escape) return undefined;
  const effect = /[nrt]/.test(escape[0]) ? 'is a control character' : 'changes case';
  return {
    kind: 'mode',
    message: `${escape[0]} stays as text in a replacement. It ${effect} with ${optionName('extended', context)}.`,
  };
}

/** PowerRename's counter, and its variables for dates. */
const FOREIGN_FIELD =
  /\\[!-~]|(\$\{(?:(?:padding|start|increment)=-?\d+[;, ]*)*\})|((?:\$(?:YYYY|YY|MM|DD|hh|mm|ss)(?![A-Za-z])[-_. ]?(?=\$(?:YY|MM|DD|hh|mm|ss)))*\$(?:YYYY|YY|MM|DD|hh|mm|ss)(?![A-Za-z]))/g;

function foreignField(context: HintContext, { replace }: Replacement): Hint | undefined {
  if (!context.isRename) return undefined;
  const edits = [...replace.matchAll(FOREIGN_FIELD)].flatMap(({ index, 0: written, 1: counter, 2: date }) => {
    const text = counter ? '${#}' : date && `\${#date:${date.replaceAll('$', '')}}`;
    return text ? { start: index, end: index + written.length, text } : [];
  });
  const [first] = edits;
  if (!first) return undefined;
  const ours =
    first.text === '${#}'
      ? `The counter is \${#}, and ${optionName('numbering', context)} set it`
      : `The date of the last change is ${first.text}`;
  return {
    kind: 'field',
    message: `${replace.slice(first.start, first.end)} stays as text in a name. ${ours}.`,
    fix: applyEdits(replace, edits),
  };
}
