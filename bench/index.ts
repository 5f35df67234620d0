import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { decodeFile } from '../core/encodings/passage.js';
import { benchCalls } from './calls.js';
import { benchCommand } from './command.js';
import { benchCures } from './cures.js';
import { benchDiagnosis } from './diagnosis.js';
import { benchHardCases } from './hard-cases.js';
import { benchInclude } from './include.js';
import { benchJobs } from './jobs.js';
import { benchLargeFile } from './large-file.js';
import { benchMemory } from './memory.js';
import { benchPreview } from './preview.js';
import { benchRelease } from './release.js';
import { benchRename } from './rename.js';
import { scratchFolder } from './rig.js';
import { benchScaling } from './scaling.js';
import { benchTree } from './tree.js';

/** `npm run bench -- TEXT [PART...]`. It needs Linux, with pcre2grep, rg, perl, sd and rename. */

const LARGE_BYTES = 48e6;

const [path = resolve('README.md'), ...wanted] = process.argv.slice(2);
const { text } = decodeFile(readFileSync(resolve(process.env.INIT_CWD ?? '', path)));
const large = join(scratchFolder(), 'large.txt');
writeFileSync(large, `${text}\n`.repeat(Math.ceil(LARGE_BYTES / Buffer.byteLength(`${text}\n`))));

const PARTS: Record<string, () => Promise<void>> = {
  calls: benchCalls,
  jobs: benchJobs,
  command: benchCommand,
  tree: benchTree,
  include: benchInclude,
  rename: benchRename,
  preview: benchPreview,
  file: () => benchLargeFile(large),
  release: () => benchRelease(large),
  scaling: () => benchScaling(text),
  hard: benchHardCases,
  diagnosis: () => benchDiagnosis(text),
  cures: benchCures,
  memory: () => benchMemory(large),
};

console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.versions.node}`);
for (const name of wanted.length > 0 ? wanted : Object.keys(PARTS)) {
  const part = PARTS[name];
  if (!part) throw new Error(`the parts are ${Object.keys(PARTS).join(', ')}`);
  await part();
}
