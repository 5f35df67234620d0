import { isAscii, isUtf8 } from 'node:buffer';
import { MIB } from '../../protocol/limits.js';
import { UTF8 } from '../encodings/codecs.js';
import { chooseDecoding, type Decoding } from '../encodings/decoding.js';
import { BinaryFile, detectForm, type FileForm, type FormHints } from '../encodings/file-form.js';
import { Passage } from '../encodings/passage.js';
import { countUtf8 } from '../encodings/stray-bytes.js';
import { STANDARD_INPUT, type ByteSource } from './byte-source.js';
import { LineBlocks } from './line-blocks.js';

export function inputName(path: string): string {
  return path === STANDARD_INPUT ? '(standard input)' : path;
}

export function decodingNotice(path: string, notice: string): string {
  return `${inputName(path)}: ${notice}; --encoding names another encoding`;
}

export interface InputOptions extends FormHints {
  /** Stream the input, in passages of whole lines or of whole NUL-ended records. Otherwise it is one passage. */
  records?: 'lines' | 'nul';
  /** The encoding to use, if `detectFileDecoding` has already chosen it. */
  decoding?: Decoding;
  /** A NUL anywhere makes the input binary, and not only one near its start. That holds in a named encoding too. */
  refusesNul?: boolean;
}

export interface TextInput {
  form: FileForm;
  /** A passage is valid until the next is asked for. */
  passages: Iterable<Passage>;
}

/** Turns a file or standard input into text. All input goes through here. */
export function readText(source: ByteSource, options: InputOptions): TextInput {
  if (options.records) {
    const blocks = new LineBlocks(source, options, options.records === 'nul');
    return { form: blocks.form, passages: streamed(blocks, options) };
  }
  const bytes = source.readAll();
  const form = detectForm(bytes, options);
  const body = bytes.subarray(form.bom.length);
  checkForNul(body, form, options);
  return { form, passages: [new Passage(body, options.decoding ?? chooseDecoding(form, body), false)] };
}

/** Once this many valid non-ASCII characters have been seen, the stream is taken to be UTF-8, and counting stops. */
const SETTLING_CHARACTERS = 10_000;

/** A stream cannot be read ahead, so the encoding of each block is chosen from that block and the ones before it. */
function* streamed(blocks: LineBlocks, options: InputOptions): Generator<Passage> {
  const { form } = blocks;
  let validBefore = 0;
  let guessed: Decoding | undefined;
  for (const block of blocks) {
    checkForNul(block, form, options);
    const keepsGuess: boolean | undefined =
      guessed && (isAscii(block) || (!isUtf8(block) && guessed.otherCandidates.length === 0));
    const decoding: Decoding =
      options.decoding ?? (keepsGuess ? guessed : undefined) ?? chooseDecoding(form, block, validBefore);
    if (!form.codec && decoding.codec !== UTF8) guessed = decoding;
    else if (validBefore < SETTLING_CHARACTERS && !isAscii(block))
      validBefore += countUtf8(block).validCharacters;
    yield new Passage(block, decoding, true);
  }
}

const SAMPLE_BYTES = 4 * MIB;

/**
 * Chooses one encoding for a whole file that will be streamed, so that it is not rewritten half in one and half in
 * another.
 */
export function detectFileDecoding(source: ByteSource, options: InputOptions): Decoding {
  const blocks = new LineBlocks(source, options, options.records === 'nul');
  const sample: Buffer[] = [];
  const taken = { valid: 0, other: 0 };
  for (const block of blocks) {
    checkForNul(block, blocks.form, options);
    if (isAscii(block) && !block.includes('\x1b$')) continue;
    const kind = isUtf8(block) ? 'valid' : 'other';
    if (taken[kind] < SAMPLE_BYTES) sample.push(Buffer.from(block));
    taken[kind] += block.length;
  }
  return chooseDecoding(blocks.form, Buffer.concat(sample));
}

function checkForNul(bytes: Buffer, { codec }: FileForm, { refusesNul, allowNul }: InputOptions): void {
  const isWide = codec !== undefined && codec.encode('a').length > 1;
  if (refusesNul && !allowNul && !isWide && bytes.includes(0)) throw new BinaryFile();
}
