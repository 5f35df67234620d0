import { basename, isAbsolute, relative, resolve } from 'node:path';
import picomatch from 'picomatch';
import { USUALLY_IGNORES_CASE } from './names.js';

export interface NameRule {
  kind: 'include' | 'exclude';
  glob: string;
}

interface Rule extends NameRule {
  matches: (path: string) => boolean;
}

/**
 * `--include` and `--exclude`. As in grep, the last glob that matches decides. If none does, an item is kept unless the
 * first glob is an `--include`.
 */
export class NameFilter {
  private constructor(
    private readonly rules: Rule[],
    /** The named folder as it was typed, with a separator at its end. Every path starts with it. */
    private readonly prefix = '',
    /** The same folder as the globs see it. */
    private readonly base = '',
  ) {}

  static of(rules: NameRule[]): NameFilter {
    return new NameFilter(rules.map(({ kind, glob }) => ({ kind, glob, matches: matcherOf(glob) })));
  }

  /**
   * The filter for the paths in a folder that the user has named. Globs see those from the current folder down, or, if
   * the named folder is elsewhere, from its own name down. So `build/**` does not match everything in `C:\build\app`.
   */
  inFolder(prefix: string): NameFilter {
    const path = withSlashes(relative('.', resolve(prefix)));
    const base = /^\.\.(?:\/|$)/.test(path) || isAbsolute(path) ? basename(resolve(prefix)) : path;
    return new NameFilter(this.rules, prefix, base && `${base}/`);
  }

  keeps(path: string): boolean {
    const rule = this.rules.findLast((candidate) => this.matches(candidate, path));
    return rule ? rule.kind === 'include' : this.rules[0]?.kind !== 'include';
  }

  /** False for a folder that is excluded by its name, or by a wildcard that no `--include` follows. */
  enters(folder: string): boolean {
    const lastInclude = this.rules.findLastIndex(({ kind }) => kind === 'include');
    return !this.rules.some(
      (rule, index) =>
        rule.kind === 'exclude' &&
        (index > lastInclude || !/[*?]/.test(rule.glob)) &&
        this.matches(rule, folder),
    );
  }

  /** An anchored glob may start at the named folder too, or be a full path. */
  private matches({ glob, matches }: Rule, path: string): boolean {
    const inside = withSlashes(path.slice(this.prefix.length));
    return (
      matches(inside) ||
      (this.base !== '' && matches(this.base + inside)) ||
      (isAbsolute(glob) && matches(withSlashes(resolve(path)).replace(/^\/+/, '')))
    );
  }
}

/**
 * A glob matches the end of a path. So `*.md` is any such name, and `docs/*.md` is those in any folder `docs`. One that
 * starts with `./` or `/` is anchored, and must match the whole path.
 */
function matcherOf(glob: string): (path: string) => boolean {
  // Parentheses are common in file names, and picomatch would take them for a group.
  const plain = withSlashes(glob).replace(/\\[^]|[()|+]/g, (found) =>
    found.length > 1 ? found : `\\${found}`,
  );
  const parts = plain.split('/').filter((part) => part !== '' && part !== '.');
  const options = { dot: true, nocase: USUALLY_IGNORES_CASE, posix: true, noextglob: true };
  const start = /^\.?\/./.test(plain) ? './' : '**/';
  return picomatch(start + parts.join('/'), options);
}

function withSlashes(path: string): string {
  return process.platform === 'win32' ? path.replaceAll('\\', '/') : path;
}
