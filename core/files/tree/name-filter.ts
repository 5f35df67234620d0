import picomatch from 'picomatch';
import { USUALLY_IGNORES_CASE } from './names.js';

export interface NameRule {
  kind: 'include' | 'exclude';
  glob: string;
}

/**
 * `--include` and `--exclude`. As in grep, the last glob that matches decides. If none does, an item is kept unless the
 * first glob is an `--include`.
 */
export class NameFilter {
  private readonly rules: { kind: NameRule['kind']; matches: (path: string) => boolean }[];

  constructor(rules: NameRule[]) {
    this.rules = rules.map(({ kind, glob }) => ({ kind, matches: matcherOf(glob) }));
  }

  keeps(path: string): boolean {
    const rule = this.rules.findLast(({ matches }) => matches(path));
    return rule ? rule.kind === 'include' : this.rules[0]?.kind !== 'include';
  }

  /** False for an excluded folder, unless a later `--include` may take in something inside it. */
  enters(folder: string): boolean {
    return (
      this.rules.findLast(({ kind, matches }) => kind === 'include' || matches(folder))?.kind !== 'exclude'
    );
  }
}

/** A glob matches the end of a path. So `*.md` is any such name, and `docs/*.md` is those in any folder `docs`. */
function matcherOf(glob: string): (path: string) => boolean {
  // Parentheses are common in file names, and picomatch would take them for a group.
  const plain = withSlashes(glob).replace(/\\[^]|[()|+]/g, (found) =>
    found.length > 1 ? found : `\\${found}`,
  );
  const parts = plain.split('/').filter((part) => part !== '' && part !== '.');
  const options = { dot: true, nocase: USUALLY_IGNORES_CASE, posix: true, noextglob: true };
  const matches = picomatch(['**', ...parts].join('/'), options);
  // `**` matches no root, and neither `.` nor `..`.
  return (path) => matches(withSlashes(path).replace(/^(?:.*\/)?\.\.?\/|^\/+/, ''));
}

function withSlashes(path: string): string {
  return process.platform === 'win32' ? path.replaceAll('\\', '/') : path;
}
