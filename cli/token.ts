import { UTF8 } from '../core/encodings/codecs.js';
import { codecNamed } from '../core/encodings/legacy-codecs.js';
import { splitRecords } from '../core/encodings/records.js';
import { FileSource } from '../core/files/byte-source.js';
import { isClosedPipe, plainMessage } from '../core/files/system-errors.js';
import { inputName, decodingNotice, readText } from '../core/files/text-input.js';
import { pcretoken } from '../core/functions/token-formats.js';
import { checkParams } from '../protocol/methods.js';
import { inputFiles, type Invocation } from './arguments.js';
import { EXIT } from './commands.js';
import { notify, print } from './output/terminal.js';

/** No pattern runs here, so nothing can hang, and the command needs no worker. */
export function runTokenCommand(invocation: Invocation): number {
  const { operands, flags } = invocation;
  const files = inputFiles(invocation, operands.slice(1));
  const { index, format, sep } = checkParams('pcretoken', ['', operands[0], flags.format, flags.sep]);
  const codec = codecNamed(flags.encoding);
  const nulEnded = flags.null === true;
  let status: number = EXIT.nothing;

  const answer = (data: string): void => {
    const token = pcretoken(data, index, format, sep);
    const exists =
      index === 'count' || Math.max(Math.abs(index), 1) <= Number(pcretoken(data, 'count', format, sep));
    if (exists && status === EXIT.nothing) status = EXIT.success;
    print(UTF8.encode(`${flags.json ? JSON.stringify(token) : token}${nulEnded ? '\0' : '\n'}`));
  };
  const answerEach = (lines: string): void => {
    for (const { text } of splitRecords(lines, nulEnded)) answer(text);
  };

  /** Strips the line end that `echo` or `xypcre match --format` adds, unless format 2's lengths include it. */
  const withoutLineEnd = (data: string): string => {
    const readings = [data.replace(/\r?\n$/, ''), data.replace(/[\n\0]$/, ''), data];
    const addsUp = (reading: string): boolean => {
      try {
        pcretoken(reading, 'count', format, sep);
        return true;
      } catch {
        return false;
      }
    };
    return readings.find(addsUp) ?? data;
  };

  const answerFile = (path: string): void => {
    const source = new FileSource(path);
    const notices = new Set<string | undefined>();
    try {
      const records = flags.lines && (nulEnded ? 'nul' : 'lines');
      for (const { text, decoding } of readText(source, { codec, allowNul: true, records }).passages) {
        if (decoding.notice && !notices.has(decoding.notice)) notify(decodingNotice(path, decoding.notice));
        notices.add(decoding.notice);
        if (flags.lines) answerEach(text.toString());
        else answer(withoutLineEnd(text.toString()));
      }
    } finally {
      source.close();
    }
  };

  if (flags.string !== undefined) (flags.lines ? answerEach : answer)(flags.string);
  for (const path of files) {
    try {
      answerFile(path);
    } catch (error) {
      if (isClosedPipe(error)) throw error;
      notify(`${inputName(path)}: ${plainMessage(error)}`);
      status = EXIT.error;
    }
  }
  return status;
}
