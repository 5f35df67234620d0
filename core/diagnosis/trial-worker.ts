import { now } from '../clock.js';
import { BlockingChannel } from '../jobs/frames.js';
import { bindToParent } from '../jobs/lifeline.js';
import { PCRE2 } from '../pcre/binding.js';
import { Engine } from '../pcre/engine.js';
import { Pattern } from '../pcre/pattern.js';
import { Scan } from '../pcre/scan.js';
import { runToEnd } from './probe.js';
import type { Stretch, TrialReport, TrialRequest } from './trial.js';

/** The entry of a trial's process. */

const STRETCH_UNITS = 1024;

const channel = new BlockingChannel<TrialRequest, TrialReport>();
let slowest: Stretch = { start: 0, ms: 0 };

function run(pattern: Pattern, subject: Buffer): boolean {
  const scan = new Scan(pattern, subject);
  channel.send({ starting: 0, slowest });
  return runToEnd(scan, () => undefined);
}

/** Times the attempts that start in each stretch of the subject. They still see all of it. */
function survey(pattern: Pattern, subject: Buffer): boolean {
  const { binding } = pattern;
  const scan = new Scan(pattern, subject);
  for (let start = 0; start < scan.length;) {
    channel.send({ starting: start, slowest });
    let end = binding.nextCharacter(Math.min(start + STRETCH_UNITS, scan.length) - 1);
    binding.limitStart(end - 1);

    const since = now();
    const finished = runToEnd(scan.rewind(start), () => (end = Math.max(end, binding.offset(1))));
    // A long match has covered many stretches in its time.
    const ms = ((now() - since) * STRETCH_UNITS) / Math.max(end - start, STRETCH_UNITS);
    if (!finished || ms > slowest.ms) slowest = { start, ms };
    if (!finished) return false;
    start = end;
  }
  return true;
}

bindToParent(Number(process.argv[2]));
const frame = channel.receive();
if (frame) {
  const { kind, engine, pattern, options } = frame.header;
  const [subject = Buffer.alloc(0)] = frame.payload;
  const flags = kind === 'survey' ? PCRE2.USE_OFFSET_LIMIT : 0;
  const compiled = new Pattern(Engine.open(engine).binding, pattern, options, flags);
  const finished = (kind === 'survey' ? survey : run)(compiled, subject);
  channel.send({ ended: finished ? 'finished' : 'gave up', slowest });
  channel.receive();
}
