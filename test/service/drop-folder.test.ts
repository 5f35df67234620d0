import {
  appendFileSync,
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { encodeDropFile } from '../../main/server/drop/drop-format.js';
import { LIMITS } from '../../protocol/limits.js';
import { HANG, scratchFolder } from '../support/processes.js';
import { startService, waitFor } from '../support/service.js';

const service = await startService();

/** As the include writes it. */
const requestBytes = (...fields: string[]) =>
  Buffer.from(
    `\ufeffxypcre1|${fields.map((field) => field.length).join('+')}|${fields.join('')}|end`,
    'utf16le',
  );
const SMALL = requestBytes('pcrematch', 'string', 'abc', 'pattern', 'b');
const HANGING = requestBytes('pcrematch', 'string', HANG.string, 'pattern', HANG.pattern);

const file = (name: string, home = service.home) => join(home, 'drop', name);
const backdate = (path: string, seconds: number) =>
  utimesSync(path, Date.now() / 1000 - seconds, Date.now() / 1000 - seconds);

async function answerTo(id: string, home?: string) {
  await waitFor(() => existsSync(file(`${id}.ready`, home)));
  const bytes = readFileSync(file(`${id}.res`, home));
  return bytes[0] === 0xff ? bytes.toString('utf16le', 2) : bytes.toString();
}

async function ask(id: string, content: string | Buffer) {
  writeFileSync(file(`${id}.req`), content);
  return answerTo(id);
}

test('a request is acknowledged, answered in its own encoding, and cleared when done', async () => {
  expect(await ask('wide', SMALL)).toBe('xypcre1|2+3|ok1|b|end');
  expect(readdirSync(file('')).sort()).toEqual(['wide.ack', 'wide.ready', 'wide.res']);
  writeFileSync(file('wide.done'), '');
  await expect.poll(() => readdirSync(file(''))).toEqual([]);

  await ask('narrow', 'xypcre1|9+6+3+7+1+6+4|pcresplitstring😀épatternéformatlist|end\n');
  expect(readFileSync(file('narrow.res'), 'utf8')).toBe('xypcre1|2+9|ok["😀",""]|end');
  expect(statSync(file('')).mode & 0o777).toBe(0o700);
});

test('a request written in two halves runs once it is whole', async () => {
  const whole = requestBytes('pcrereplace', 'string', 'a|end', 'pattern', 'a', 'replace', 'b');
  const cut = whole.indexOf('|end', 0, 'utf16le') + 8;
  writeFileSync(file('halves.req'), whole.subarray(0, cut));
  await ask('meanwhile', SMALL);
  expect(existsSync(file('halves.ack'))).toBe(false);
  appendFileSync(file('halves.req'), whole.subarray(cut));
  expect(await answerTo('halves')).toBe('xypcre1|2+5|okb|end|end');
});

test('a marker cancels a job, before it starts or after', async () => {
  writeFileSync(file('early.cancel'), '');
  expect(await ask('early', HANGING)).toContain('killed');
  writeFileSync(file('late.req'), HANGING);
  await service.runningJobs();
  writeFileSync(file('late.cancel'), '');
  expect(await answerTo('late')).toContain('killed');
  expect(await service.call('jobs.list')).toEqual([]);
});

test.for([
  ['start', 'hello', 'must start with'],
  ['lengths', 'xypcre1|six|status|end', 'lengths of its fields'],
  ['end', 'xypcre1|5|status|end', 'must follow the last field'],
  ['pairs', 'xypcre1|6+1|statusx|end', 'no value'],
  ['method', 'xypcre1|4|nope|end', 'unknown_method'],
])('a file with bad %s is answered with the cause', async ([id, content, message]) => {
  expect(await ask(id, content)).toMatch(new RegExp(`\\|error.*${message}`));
});

test('a file that is never finished, or is too large, is answered too', async () => {
  writeFileSync(file('short.req'), SMALL.subarray(0, 50));
  backdate(file('short.req'), 60);
  expect(await answerTo('short')).toContain('shorter than its lengths say');
  writeFileSync(file('huge.req'), '');
  truncateSync(file('huge.req'), LIMITS.requestBytes + 1);
  expect(await answerTo('huge')).toContain('too_large');
});

test('at its start the service takes waiting requests, answers lost ones, and clears stale ones', async () => {
  const home = scratchFolder();
  mkdirSync(file('', home));
  for (const name of ['waiting.req', 'lost.ack', 'stale.req', 'stale2.res'])
    writeFileSync(file(name, home), SMALL);
  for (const name of ['stale.req', 'stale2.res']) backdate(file(name, home), 3600);
  await startService({ home });
  expect(await answerTo('waiting', home)).toContain('ok1|b');
  expect(await answerTo('lost', home)).toContain('crashed');
  await expect
    .poll(() => readdirSync(file('', home)).sort())
    .toEqual(['lost.ack', 'lost.ready', 'lost.res', 'waiting.ack', 'waiting.ready', 'waiting.res']);
});

test('options come as text, and a large text means what a small one does', async () => {
  expect(
    await ask(
      'options',
      requestBytes('pcretest', 'string', 'A.', 'pattern', 'a.', 'fixed', '1', 'ignoreCase', 'true'),
    ),
  ).toContain('oktrue');
  const string = 'é"\\\n😀\0'.repeat(150_000);
  for (const encoding of ['utf16le', 'utf8']) {
    const answer = await ask(
      encoding,
      encodeDropFile(['pcrereplace', 'string', string, 'pattern', 'é', 'replace', 'e'], encoding),
    );
    expect(answer === `xypcre1|2+${string.length}|ok${string.replaceAll('é', 'e')}|end`).toBe(true);
  }
});

test('a folder that its caller makes anew is made private', async () => {
  rmSync(file(''), { recursive: true, maxRetries: 5 });
  mkdirSync(file(''), { recursive: true });
  chmodSync(file(''), 0o755);
  expect(await ask('anew', SMALL)).toContain('ok1|b');
  expect(statSync(file('')).mode & 0o777).toBe(0o700);
});

test('the folder comes back if it is removed, and a stopping service answers', async () => {
  rmSync(file(''), { recursive: true, maxRetries: 5 });
  await waitFor(() => existsSync(file('')));
  writeFileSync(file('last.req'), HANGING);
  await service.runningJobs();
  await service.stop();
  expect(await answerTo('last')).toContain('the service is stopping');
});

test('a sign of life counts also if it comes while the request is half written', async () => {
  const own = await startService();
  writeFileSync(file('half.req', own.home), HANGING.subarray(0, -8));
  writeFileSync(file('half.alive', own.home), '1');
  // Each change has the service look again, also while it is reading the request.
  for (let change = 0; change < 200; change++, await sleep(1)) writeFileSync(file('other.txt', own.home), '');
  appendFileSync(file('half.req', own.home), HANGING.subarray(-8));
  await own.runningJobs();
  await expect.poll(() => own.call('jobs.list')).toEqual([]);
});
