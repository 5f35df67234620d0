import type { Pattern } from '../pcre/pattern.js';
import type { FunctionTask } from './task.js';
import { parseTemplate } from './template.js';
import { resolveGroup } from './tokens.js';

/** The numbers of the groups on which a call's result depends. */
export function groupsRead(task: FunctionTask, pattern: Pattern): number[] {
  switch (task.method) {
    case 'pcrematch':
    case 'pcresplit':
    case 'pcretest':
      return [];
    case 'pcrecapture':
      return resolveGroup(pattern, task.index);
    case 'pcrereplace':
      return parseTemplate(task.replace, task.mode, pattern).flatMap((part) =>
        part.kind === 'group' ? part.groups : [],
      );
    case 'matches':
    case 'locate':
      return Array.from({ length: pattern.groupCount }, (_, index) => index + 1);
  }
}
