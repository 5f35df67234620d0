import { accessSync, constants, statSync } from 'node:fs';
import { AtomicFile } from '../../core/files/atomic-file.js';
import { plainMessage } from '../../core/files/system-errors.js';
import { countOf } from '../output/counts.js';
import { notify } from '../output/terminal.js';
import type { RewriteTarget } from './plan.js';

/** Files whose content is on its way to the disk at one time. Each holds a descriptor. */
const MAX_IN_FLIGHT = 64;

interface Rewrite {
  target: RewriteTarget;
  file: AtomicFile;
  /** What the user is told once the file has been replaced. */
  notices: string[];
}

/** Puts new content in the place of files. A file is replaced only when all of its content is on the disk. */
export class Rewrites {
  private current: Rewrite | undefined;
  private readonly inFlight = new Set<Promise<void>>();
  private readonly done = { files: 0, replacements: 0 };

  constructor(private readonly onFailure: (message: string) => void) {}

  begin(target: RewriteTarget): void {
    this.attempt(target, () => {
      checkWritable(target.path);
      this.current = { target, file: new AtomicFile(target.path), notices: [] };
      this.current.notices = handOver(this.current);
    });
  }

  write(chunks: Buffer[]): void {
    const { current } = this;
    if (current) this.attempt(current.target, () => chunks.forEach((chunk) => current.file.write(chunk)));
  }

  /** If it returns a promise, too many files are in flight until that settles. */
  commit({
    replacements,
    mixesLineEnds,
  }: {
    replacements: number;
    mixesLineEnds: boolean;
  }): Promise<unknown> | undefined {
    const { current } = this;
    this.current = undefined;
    if (!current) return undefined;
    if (mixesLineEnds)
      current.notices.push('now has mixed line ends, where it had one kind; \\R matches any line end');
    const flight: Promise<void> = this.replace(current, replacements).finally(() =>
      this.inFlight.delete(flight),
    );
    this.inFlight.add(flight);
    return this.inFlight.size >= MAX_IN_FLIGHT ? Promise.all(this.inFlight) : undefined;
  }

  abandon(): void {
    this.current?.file.discard();
    this.current = undefined;
  }

  /** Gives up a file that is half written, and waits for those that are whole. */
  async settle(): Promise<{ files: number; replacements: number }> {
    this.abandon();
    await Promise.all(this.inFlight);
    return this.done;
  }

  private attempt({ name }: RewriteTarget, step: () => void): void {
    try {
      step();
    } catch (error) {
      this.abandon();
      this.onFailure(`${name}: ${plainMessage(error)}`);
    }
  }

  private async replace({ target, file, notices }: Rewrite, replacements: number): Promise<void> {
    try {
      file.setMode(target.stats.mode);
      await file.sync();
      checkUnchanged(target);
      file.commit();
      this.done.files++;
      this.done.replacements += replacements;
      for (const notice of notices) notify(`${target.name}: ${notice}`);
    } catch (error) {
      this.onFailure(`${target.name}: ${plainMessage(error)}`);
    } finally {
      file.discard();
    }
  }
}

/** Replacing a file needs only the folder's permission, so the file's own is checked here. */
function checkWritable(path: string): void {
  try {
    accessSync(path, constants.W_OK);
  } catch (error) {
    throw new Error(`may not be written (${plainMessage(error)})`, { cause: error });
  }
}

/** Gives the new file the old one's owner and group. Returns what will be lost all the same. */
function handOver({ target: { stats }, file }: Rewrite): string[] {
  const kept = file.giveTo(stats.uid, stats.gid);
  if (!kept.owner)
    throw new Error('belongs to another user, and would become yours; it has been left as it is');
  return [
    ...(kept.group ? [] : ['now belongs to your group, because you are not in the one that it had']),
    ...(stats.nlink > 1
      ? [
          `is no longer the same file as its ${countOf(stats.nlink - 1, 'other hard link')}, where the old content stays`,
        ]
      : []),
  ];
}

function checkUnchanged({ path, stats }: RewriteTarget): void {
  const present = statSync(path);
  if (present.mtimeMs !== stats.mtimeMs || present.size !== stats.size || present.ino !== stats.ino) {
    throw new Error('was changed by another program meanwhile, and has been left as it is');
  }
}
