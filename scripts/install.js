import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import process from 'node:process';

// Installs the dependencies if they are missing or stale. It is JavaScript because it runs before any of them.
const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
if (changed('node_modules/.package-lock.json') < changed('package-lock.json')) {
  const { status } = spawnSync('npm ci --ignore-scripts --include=dev --loglevel=error', {
    shell: true,
    stdio: 'inherit',
  });
  process.exit(status ?? 1);
}
