import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterFile, scratchFolder } from './processes.js';

const run = (command: string, ...args: string[]) =>
  execFileSync(command, args, { stdio: 'pipe' }).toString().trim();

/**
 * A real exFAT volume, as on a USB stick, or else the reason that this machine cannot mount one. It ignores case,
 * has no hard links, and gives its files other numbers at each mount.
 */
export function mountExfat(): { root: string; remount: () => void } | string {
  if (process.platform !== 'linux' || process.getuid() !== 0) return 'mounting exFAT needs Linux, and root';
  const folder = scratchFolder();
  const [root, image] = [join(folder, 'volume'), join(folder, 'image')];
  try {
    mkdirSync(root);
    writeFileSync(image, '');
    truncateSync(image, 64 << 20);
    run('mkfs.exfat', image);
    const device = run('losetup', '--find', '--show', image);
    afterFile(() => [spawnSync('umount', [root]), spawnSync('losetup', ['--detach', device])]);
    const mount = () => run('mount.exfat-fuse', device, root);
    mount();
    return { root, remount: () => void [run('umount', root), mount()] };
  } catch (error) {
    return `exFAT cannot be mounted (it needs exfatprogs, exfat-fuse and a loop device): ${error.message}`;
  }
}
