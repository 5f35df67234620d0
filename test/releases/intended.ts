import { isDeepStrictEqual } from 'node:util';
import { isBefore } from '../../core/syntax/version.js';
import { engines } from '../support/engines.js';

/**
 * Every way in which a released call is meant to behave otherwise now. `docs/upgrading.md` tells users.
 *
 * `covers` gets a call with its outcomes, `before` and `now`, and should take in no more than the reason does.
 * `example` is a call that must really differ, so that an entry cannot outlive its reason.
 */

const BOTH = ['2.1.0', '2.2.0'];

const command = (...args: string[]) => ({ args });
const has = ({ args = [] }, ...flags: string[]) => flags.some((flag) => args.includes(flag));
const writes = (call) => has(call, '--write', '-w');
const isCommand = ({ args = [] }, name: string) => args[0] === name;

function operandsOf({ args = [] }) {
  const [pattern, replacement = '', ...paths] = args.slice(args.indexOf('--') + 1);
  return { pattern, replacement, paths };
}

/** Whether the outcomes are the same but for text that this expression matches. */
function differOnlyIn(text: RegExp, { before, now }) {
  const [left, right] = [before, now].map((outcome) => JSON.stringify(outcome).replace(text, ''));
  return left === right;
}

const isRefused = ({ now }) => now.status === 2 && isDeepStrictEqual(now.files, {});
const readsLegacyFile = (call) =>
  [...operandsOf(call).paths, call.input].some((name) => /^(?:latin|short)\./.test(name));
const MATCHES_A_NAME_ONCE = ['.+', '(?m)^', '\\w+$'];

export const INTENDED = [
  {
    releases: ['2.2.0'],
    reason: '${#} counts items, as in 2.1.0, and not its own uses',
    example: command('rename', '--stem', '--', '.+', '${#} - photo ${#}', 'notes.txt', 'bom.txt'),
    covers: (call) => {
      const { pattern, replacement } = operandsOf(call);
      const uses = replacement.split('${#}').length - 1;
      return (
        isCommand(call, 'rename') && (uses > 1 || (uses === 1 && !MATCHES_A_NAME_ONCE.includes(pattern)))
      );
    },
  },
  {
    releases: ['2.2.0'],
    reason: "a rename's warnings are on standard error, so that a line ends with the new name, as in 2.1.0",
    example: command('rename', '--', '\\d+', '', 'Trip/old 2'),
    covers: (call) => isCommand(call, 'rename') && differOnlyIn(/ {2}\(warning: [^)]*\)/g, call),
  },
  {
    releases: ['2.2.0'],
    reason: '--lines --diff prints the diff wherever --lines --write would write, as in 2.1.0',
    example: command('replace', '--lines', '--diff', '--', 'old', 'new', 'short.txt'),
    covers: (call) =>
      has(call, '--diff') && has(call, '--lines', '-l') && readsLegacyFile(call) && call.before.status === 2,
  },
  {
    releases: ['2.2.0'],
    reason: '--keep-pairs takes a.jpg and a.jpg.xmp for a pair',
    example: command('rename', '--keep-pairs', '--', '^', '${#}', 'Trip/IMG_9.jpg', 'Trip/IMG_9.jpg.xmp'),
    covers: (call) => has(call, '--keep-pairs') && call.now.stdout.includes('IMG_9.jpg.xmp'),
  },
  {
    releases: ['2.2.0'],
    reason: 'a date format that would give nonsense, such as MMMM, is an error',
    example: command('rename', '--', '^', '${#date:MMMM}', 'notes.txt'),
    covers: (call) => operandsOf(call).replacement.includes('${#date:MMMM}') && isRefused(call),
  },
  {
    releases: BOTH,
    reason: '--write refuses a replacement that names a file which the pattern matches',
    example: command('replace', '--write', '--', 'old', 'notes.txt', 'crlf.txt'),
    covers: (call) => writes(call) && operandsOf(call).replacement === 'notes.txt' && isRefused(call),
  },
  {
    releases: BOTH,
    reason: 'a bug of the JIT before PCRE2 10.44 no longer loses a match',
    applies: engines.native?.info.jit && isBefore(engines.native.info.pcre2, '10.43'),
    example: { method: 'pcretest', params: { string: 'ab', pattern: '(ab|a)\\s*b' } },
    covers: ({ params }) => params?.pattern === '(ab|a)\\s*b' && /ab/i.test(params.string),
  },
  {
    releases: ['2.2.0'],
    reason: 'an error says for more kinds of syntax that the engine is too old',
    applies: isBefore(engines.native?.info.pcre2 ?? '10.34', '10.43'),
    example: { method: 'explain', params: { pattern: '(?r)a' } },
    covers: (call) => differOnlyIn(/; this engine is PCRE2 [^"\\]*|xypcre1\|[\d+]+/g, call),
  },
  {
    releases: ['2.1.0'],
    reason: 'explain has had other words and the member `error` since 2.2.0',
    example: command('explain', '--', '\\d'),
    covers: (call) => isCommand(call, 'explain') || call.method === 'explain',
  },
  {
    releases: ['2.1.0'],
    reason: '${#date}, ${#folder} and ${#number} have been fields since 2.2.0, and no longer plain text',
    example: command('rename', '--', '^', '${#folder}', 'notes.txt'),
    covers: (call) => isCommand(call, 'rename') && /\$\{#[a-z]/.test(operandsOf(call).replacement),
  },
  {
    releases: ['2.1.0'],
    reason: "a piped diff has been in the file's own bytes since 2.2.0, or refused if they cannot hold it",
    example: command('replace', '--diff', '--', 'old', 'new', 'latin.txt'),
    covers: (call) =>
      has(call, '--diff') &&
      (differOnlyIn(/[^\0-\x7f]/g, call) || call.args.some((arg) => arg.startsWith('--encoding='))),
  },
  {
    releases: ['2.1.0'],
    reason: 'rename --json has had the member `warning` since 2.2.0',
    example: command('rename', '--json', '--', '\\d+', '', 'Trip/old 2'),
    covers: (call) => isCommand(call, 'rename') && differOnlyIn(/,\\"warning\\":\\"[^"]*"/g, call),
  },
].filter(({ applies = true }) => applies);
