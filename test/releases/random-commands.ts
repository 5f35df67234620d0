import fc from 'fast-check';
import { COMMANDS } from '../../cli/commands.js';
import { FLAGS } from '../../cli/flags.js';

/** Command lines made from the table of flags, and the folder in which they run. */

const raw = String.raw;
const words = (text: string) => text.split(' ');
const any = (...values) => fc.constantFrom(...values);

export const FILES = {
  'notes.txt': 'old text 12\nOld Text 345 old\n\nlast line, no end',
  'crlf.txt': 'a=1 old\r\nb=22  \r\n',
  'latin.txt': Buffer.from('caf\xe9 old\nna\xefve 7\n', 'latin1'),
  'short.txt': Buffer.from('caf\xe9 old\n', 'latin1'),
  'wide.txt': Buffer.from('\ufeffold 中文 1\r\nŁódź 😀 2\r\n', 'utf16le'),
  'bom.txt': '\ufeffold é 3\n',
  'binary.dat': 'old\0text 1\0',
  'empty.txt': '',
  'tokens.txt': '1+2+0|abb',
  'Trip/a 1 b 2.jpg': 'a',
  'Trip/a 1 b 2.xmp': 'b',
  'Trip/IMG_10 old 3.JPG': 'c',
  'Trip/IMG_9.jpg': 'd',
  'Trip/IMG_9.jpg.xmp': 'e',
  'Trip/old 2/old 7.txt': 'f',
};

const TEXT_FILES = Object.keys(FILES).filter((name) => !name.includes('/'));
const PHOTOS = Object.keys(FILES).filter((name) => name.startsWith('Trip/'));

const pattern = fc.oneof(
  {
    weight: 6,
    arbitrary: any(...words(raw`old old \d+ \d .+ (\w)(\w*) (?<n>\d+) \s+ (?m)^ [aeiou] é|ź \w+$ \.`)),
  },
  { weight: 1, arbitrary: any(...words(raw`( x* (?m)\s+$ nowhere \R (?<=\w)\b`), '') },
);
const joined = (pieces: string[]) => fc.array(any(...pieces), { maxLength: 4 }).map((own) => own.join(''));
const replacement = joined([...words(raw`new new $0 $0 $1 \1 \U \n \\ é -`), '${n}', ' ']);
const newName = joined([
  ...words('${#} ${#} ${#} ${#} ${#} ${#date} ${#date:YYMMDD} ${#folder} ${#number} $0 $0 new _'),
  ' ',
]);
const some = (names: string[], minLength: number) => fc.shuffledSubarray(names, { minLength, maxLength: 3 });
const inputs = fc.oneof(
  { weight: 4, arbitrary: some(TEXT_FILES, 1) },
  { weight: 2, arbitrary: any(TEXT_FILES.filter((name) => name.endsWith('.txt'))) },
  { weight: 1, arbitrary: any([], ['-'], ['absent.txt']) },
);

const OPERANDS = {
  match: [pattern, inputs],
  capture: [pattern, inputs],
  split: [pattern, inputs],
  test: [pattern, inputs],
  replace: [pattern, replacement, inputs],
  token: [any('1', '2', '-1', '9', 'count'), any(['tokens.txt'], ['notes.txt'], [])],
  rename: [pattern, newName, fc.oneof(some(PHOTOS, 2), any(PHOTOS, ['Trip'], ['Trip/old 2', 'notes.txt']))],
  explain: [pattern],
};

/** For the flags whose entry in the table lists no choices. */
const VALUES = {
  N: words('0 1 2 3 3 -1'),
  'N|NAME': words('0 1 2 n'),
  MS: ['60000'],
  TEXT: ['||', ', ', 'old 1 old 22'],
  NAME: ['absent'],
};

/** They have nothing to be compared with: the help grows, and the others are in no release. */
const LEFT_OUT = ['help', 'with', 'include', 'exclude'];
/** These decide a command's route through the code, so each is in two fifths of the commands that take it. */
const STEERING = ['write', 'diff', 'lines', 'stem'];

function flagOf(name: string) {
  const { value, choices, short } = FLAGS[name];
  if (!value) return any(`--${name}`, short ? `-${short}` : `--${name}`);
  return any(...(choices ?? VALUES[value])).map((own) => `--${name}=${own}`);
}

function commandLine(command: string) {
  const own = COMMANDS[command].flags.filter((name) => !LEFT_OUT.includes(name));
  const steering = own
    .filter((name) => STEERING.includes(name))
    .map((name) => any([], [], [], [name], [name]));
  const others = fc.subarray(
    own.filter((name) => !STEERING.includes(name)),
    { maxLength: 2 },
  );
  const flags = fc.tuple(...steering, others).chain((names) => fc.tuple(...names.flat().map(flagOf)));
  return fc
    .tuple(flags, fc.tuple(...OPERANDS[command]), any(...TEXT_FILES))
    .map(([chosen, operands, input]) => ({
      args: [command, ...chosen, '--', ...operands.flat()],
      /** The file whose bytes are its standard input. */
      input,
    }));
}

export const anyCommand = fc.oneof(
  ...Object.keys(OPERANDS).map((command) => ({
    weight: ['replace', 'rename'].includes(command) ? 6 : 1,
    arbitrary: commandLine(command),
  })),
);
