import { chmodSync, mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findService } from '../../protocol/discovery.js';
import { ensureBuild } from '../../scripts/ensure-build.js';

/**
 * Most tests run dist/, so every run builds it first if the source has changed. And a file whose tests are all
 * filtered out runs no hook, so what it started at its top is ended here.
 */
export default function prepareRun(project) {
  const scratchRoot = realpathSync(mkdtempSync(join(tmpdir(), 'xypcre-test-')));
  // Some tests run the command as another user.
  chmodSync(scratchRoot, 0o711);
  project.provide('scratchRoot', scratchRoot);

  function endLeftServices() {
    for (const name of readdirSync(scratchRoot)) {
      const service = findService(join(scratchRoot, name));
      if (service && service.pid !== process.pid) process.kill(service.pid, 'SIGKILL');
    }
  }

  ensureBuild();
  project.onTestsRerun(() => {
    endLeftServices();
    ensureBuild();
  });
  return () => {
    endLeftServices();
    rmSync(scratchRoot, { recursive: true, force: true, maxRetries: 10 });
  };
}
