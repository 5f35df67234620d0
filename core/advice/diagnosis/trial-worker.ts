import { BlockingChannel, encodeFrame } from '../../jobs/frames.js';
import { startAsWorker } from '../../jobs/parent-watch.js';
import { PCRE2, type Binding } from '../../pcre/binding.js';
import { Engine, type EngineOptions } from '../../pcre/engine.js';
import { Pattern } from '../../pcre/pattern.js';
import { Scan } from '../../pcre/scan.js';
import { now, processorTime } from '../../runtime/clock.js';
import type { Trial, TrialReport, TrialRequest } from './trial.js';
import { startWatchdog } from './watchdog.js';

/** The entry point of the process that runs a trial (see trial.ts). */

const STRETCH_UNITS = 1024;
/** A stretch of the subject counts as slow from this time on. An efficient pattern takes a hundredth of it. */
const SLOW_MS = 5;
/** The survey stops after a stretch that takes this long, and is killed in one that takes four times as long. */
const PLAINLY_SLOW_MS = 100;
/** A low heap limit, so that a search that piles up backtracking points fails early, and not after gigabytes. */
const LOW_HEAP_LIMIT = '(*LIMIT_HEAP=32768)';

const channel = new BlockingChannel<EngineOptions | TrialRequest, TrialReport | 'ready'>();
startAsWorker(Number(process.argv[2]));
const setDeadline = startWatchdog(Buffer.concat(encodeFrame('bloated')));

function run(binding: Binding, { pattern, options, ms }: TrialRequest, subject: Buffer): Trial {
  const scan = new Scan(new Pattern(binding, pattern, options), subject);
  setDeadline(processorTime() + ms);
  return { outcome: scan.runToEnd(() => undefined), slowest: { start: 0, isSlow: false } };
}

/** Times the search in chunks. Each chunk limits where attempts may start, but they can read the whole subject. */
function survey(binding: Binding, { pattern, options, ms }: TrialRequest, subject: Buffer): Trial {
  const source = options.fixed ? pattern : LOW_HEAP_LIMIT + pattern;
  const scan = new Scan(new Pattern(binding, source, options, PCRE2.USE_OFFSET_LIMIT), subject);
  const deadline = processorTime() + ms;
  let slowest = { start: 0, ms: 0 };
  const ended = (outcome: Trial['outcome']): Trial => ({
    outcome,
    slowest: { start: slowest.start, isSlow: slowest.ms >= SLOW_MS },
  });

  for (let start = 0; start < scan.length;) {
    channel.send({ isLast: false, outcome: 'stopped', slowest: { start, isSlow: true } });
    const since = { clock: now(), processor: processorTime() };
    if (since.processor > deadline || slowest.ms >= PLAINLY_SLOW_MS) return ended('stopped');
    setDeadline(since.processor + 4 * PLAINLY_SLOW_MS);

    let end = binding.nextCharacter(Math.min(start + STRETCH_UNITS, scan.length) - 1);
    binding.limitStart(end - 1);
    const outcome = scan.rewind(start).runToEnd(() => (end = Math.max(end, binding.offset(1))));
    if (outcome !== 'finished') return { outcome, slowest: { start, isSlow: true } };

    // CPU time is coarse on Windows and includes other threads, so take the lesser of it and the clock. A long match
    // covers many chunks, so divide by their number.
    const spent = Math.min(now() - since.clock, processorTime() - since.processor);
    const perStretch = (spent * STRETCH_UNITS) / Math.max(end - start, STRETCH_UNITS);
    // A later chunk must be twice as slow to take over, so that timing noise does not change the result.
    if (perStretch > 2 * slowest.ms) slowest = { start, ms: perStretch };
    start = end;
  }
  return ended('finished');
}

function serve(): void {
  const opening = channel.receive();
  if (!opening) return;
  const { binding } = Engine.open(opening.header as EngineOptions);
  channel.send('ready');
  const frame = channel.receive();
  if (!frame) return;
  const request = frame.header as TrialRequest;
  const trial = (request.kind === 'survey' ? survey : run)(binding, request, frame.payload[0] as Buffer);
  channel.send({ ...trial, isLast: true });
  channel.receive();
}

serve();
