// `npm run coverage` preloads this into every process. In one of xypcre's, it saves V8's counts of the code that ran.

const fs = require('node:fs');
const { Session } = require('node:inspector');
const path = require('node:path');
const vm = require('node:vm');

const DIST = path.resolve(__dirname, '../../dist');
const WORKER_CHANNEL_FD = 3;

if (process.argv[1]?.startsWith(DIST)) {
  const session = new Session();
  session.connect();
  session.post('Profiler.enable');
  session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });

  // cli/start.ts wraps some bundles in a first line of its own, and takes their code from a cache that has no counters.
  const wrapperLengths = new Map();
  vm.Script = class extends vm.Script {
    constructor(source, options) {
      super(source, { ...options, cachedData: undefined });
      wrapperLengths.set(path.basename(options.filename), source.indexOf('\n') + 1);
    }
  };

  let saves = 0;
  const save = () =>
    session.post('Profiler.takePreciseCoverage', (_error, { result }) => {
      const bundles = result.filter(({ url }) => url.endsWith('.cjs'));
      for (const { url, functions } of bundles) {
        const shift = wrapperLengths.get(path.basename(url)) ?? 0;
        for (const range of functions.flatMap(({ ranges }) => ranges))
          [range.startOffset, range.endOffset] = [range.startOffset, range.endOffset].map((at) =>
            Math.max(at - shift, 0),
          );
      }
      fs.mkdirSync(process.env.XYPCRE_COVERAGE, { recursive: true });
      const file = path.join(process.env.XYPCRE_COVERAGE, `${process.pid}-${Date.now()}-${saves++}.json`);
      fs.writeFileSync(file, JSON.stringify({ result: bundles }));
    });
  process.on('exit', save);

  // A worker ends by a kill, so it saves before each message to its parent.
  const { writeSync } = fs;
  if (process.argv[1].endsWith('worker.cjs'))
    fs.writeSync = (fd, ...rest) => (fd === WORKER_CHANNEL_FD && save(), writeSync(fd, ...rest));
}
