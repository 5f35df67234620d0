import { badParam } from '../../protocol/errors.js';
import type { Pattern } from '../pcre/pattern.js';
import type { Scan } from '../pcre/scan.js';
import type { TokenTask } from './task.js';

export type TokenVisitor = (start: number, end: number) => void;

/** Visits each token as a range of the subject. Returns whether the pattern matched. */
export type Tokenizer = (scan: Scan, visit: TokenVisitor) => boolean;

export function tokenizer(task: TokenTask, pattern: Pattern): Tokenizer {
  switch (task.method) {
    case 'pcrematch':
      return task.index < 1 ? everyMatch : nthMatch(task.index);
    case 'pcrecapture':
      return capture(resolveGroup(pattern, task.index));
    case 'pcresplit':
      return split;
  }
}

/** The groups that `pcrecapture` reads. There are several if groups share a name. */
export function resolveGroup(pattern: Pattern, index: number | string): number[] {
  if (typeof index === 'number') return [Math.min(Math.max(index, 1), pattern.groupCount)];
  const groups = pattern.groupsNamed(index);
  if (groups.length === 0 && pattern.dialect === 'original') return resolveGroup(pattern, 0);
  if (groups.length === 0) throw badParam('index', `${JSON.stringify(index)} is not a group of the pattern`);
  return groups;
}

function capture(groups: readonly number[]): Tokenizer {
  return (scan, visit) => {
    let matched = false;
    while (scan.next()) {
      matched = true;
      const group = scan.firstSet(groups);
      if (group < 0) visit(0, 0);
      else visit(scan.start(group), scan.end(group));
    }
    return matched;
  };
}

function everyMatch(scan: Scan, visit: TokenVisitor): boolean {
  let matched = false;
  while (scan.next()) {
    matched = true;
    visit(scan.start(0), scan.end(0));
  }
  return matched;
}

function nthMatch(index: number): Tokenizer {
  return (scan, visit) => {
    let start = -1;
    let end = -1;
    for (let seen = 0; seen < index && scan.next(); seen++) {
      start = scan.start(0);
      end = scan.end(0);
    }
    if (start >= 0) visit(start, end);
    return start >= 0;
  };
}

function split(scan: Scan, visit: TokenVisitor): boolean {
  const { length } = scan.subject;
  let matched = false;
  let pieceStart = 0;
  while (scan.next()) {
    matched = true;
    const start = scan.start(0);
    const end = scan.end(0);
    if (start === end && (start === pieceStart || start === length)) continue;
    visit(pieceStart, start);
    pieceStart = end;
  }
  visit(pieceStart, length);
  return matched;
}
