import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** `npm run package`: electron-builder, with its own arguments passed on. after-pack.ts finishes each package. */

const { XYPCRE_UPDATE_FEED: feed, ELECTRON_OVERRIDE_DIST_PATH: runtime } = process.env;
const args = ['--publish=never', ...process.argv.slice(2)];
if (feed) args.push('-c.publish.provider=generic', `-c.publish.url=${feed}`);
if (runtime) {
  const version = readFileSync(join(runtime, 'version'), 'utf8').trim();
  args.push(`-c.electronDist=${runtime}`, `-c.electronVersion=${version}`);
}

const { status } = spawnSync(process.execPath, ['node_modules/electron-builder/cli.js', ...args], {
  stdio: 'inherit',
});
if (status !== 0) process.exit(status ?? 1);

// The XYplorer include needs the portable app's checksum. The manifest does not list it, and the include cannot parse
// YAML.
const PORTABLE = 'release/xypcre-portable.exe';
if (existsSync(PORTABLE))
  writeFileSync(`${PORTABLE}.sha512`, createHash('sha512').update(readFileSync(PORTABLE)).digest('hex'));
