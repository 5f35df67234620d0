import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { codeOf } from '../../../protocol/errors.js';
import { USUALLY_IGNORES_CASE } from './names.js';

/** One `.gitignore` file, as it applies in a folder at or below its own. */
interface RuleFile {
  rules: Ignore;
  /** The path from the file's folder to the current one. It is empty, or ends in a slash. */
  prefix: string;
}

/** The `.gitignore` rules in force in one folder. Outside a Git repository there are none. */
export class Gitignore {
  /** `files` has the nearest file first, and is `undefined` outside a repository. */
  private constructor(private readonly files: RuleFile[] | undefined) {}

  /** The rules that a folder gets from the folders above it. `folder` must be a real path. */
  static inheritedBy(folder: string): Gitignore {
    const parent = dirname(folder);
    if (parent === folder) return new Gitignore(undefined);
    const has = (name: string): boolean => existsSync(join(parent, name));
    return Gitignore.inheritedBy(parent).withOwn(parent, has).inheritedByChild(basename(folder));
  }

  /** Adds the folder's own `.gitignore`. A repository inside another does not inherit the outer one's rules. */
  withOwn(folder: string, has: (name: string) => boolean): Gitignore {
    const files = has('.git') ? [] : this.files;
    if (!files || !has('.gitignore')) return new Gitignore(files);
    return new Gitignore([{ rules: newRules().add(readRules(folder)), prefix: '' }, ...files]);
  }

  inheritedByChild(name: string): Gitignore {
    const descend = ({ rules, prefix }: RuleFile): RuleFile => {
      const path = `${prefix}${name}/`;
      // The library ignores everything in an ignored folder. But this one is being entered, because the user has
      // named it or a nearer file includes it again, and its entries must be judged one by one.
      const entered = `!/${path.replace(/[\\*?[\]]/g, '\\$&')}`;
      return { rules: rules.ignores(path) ? newRules().add(rules).add(entered) : rules, prefix: path };
    };
    return new Gitignore(this.files?.map(descend));
  }

  /** What the nearest file with a matching rule says of an entry. `included` is a rule that starts with `!`. */
  verdictOn(name: string, isFolder: boolean): 'ignored' | 'included' | undefined {
    for (const { rules, prefix } of this.files ?? []) {
      const { ignored, unignored } = rules.test(prefix + name + (isFolder ? '/' : ''));
      if (ignored || unignored) return ignored ? 'ignored' : 'included';
    }
    return undefined;
  }
}

function newRules(): Ignore {
  // Without allowRelativePaths, a name such as "..." would be an error.
  return ignore({ ignoreCase: USUALLY_IGNORES_CASE, allowRelativePaths: true });
}

/** Throws if the file cannot be read, because going on would search or rewrite what it excludes. */
function readRules(folder: string): string {
  const path = join(folder, '.gitignore');
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    if (codeOf(error) === 'EISDIR') return '';
    throw new Error(`is left out, because ${path} cannot be read`, { cause: error });
  }
}
