import { codecNamed } from '../core/files/codecs.js';
import { InputFile, inputName } from '../core/files/input-file.js';
import { splitRecords } from '../core/files/records.js';
import { checkParams } from '../protocol/methods.js';
import { pcretoken } from '../protocol/tokens.js';
import { inputFiles, type Invocation } from './arguments.js';
import { EXIT } from './commands.js';
import { isClosedPipe, notify, plainMessage, print } from './output/terminal.js';

/** No pattern runs here, so nothing can hang, and the command needs no worker. */
export async function runTokenCommand(invocation: Invocation): Promise<number> {
  const { operands, flags } = invocation;
  const files = inputFiles(invocation, operands.slice(1));
  const { index, format, sep } = checkParams('pcretoken', ['', operands[0], flags.format, flags.sep]);
  const codec = flags.encoding === undefined ? undefined : await codecNamed(flags.encoding);
  const nulEnded = flags.null === true;
  let status: number = EXIT.nothing;

  const answer = (data: string): void => {
    const token = pcretoken(data, index, format, sep);
    const exists =
      index === 'count' || Math.max(Math.abs(index), 1) <= Number(pcretoken(data, 'count', format, sep));
    if (exists && status === EXIT.nothing) status = EXIT.success;
    print(`${flags.json ? JSON.stringify(token) : token}${nulEnded ? '\0' : '\n'}`);
  };
  const answerEach = (pieces: Iterable<string>): void => {
    for (const { text } of splitRecords(pieces, nulEnded)) answer(text);
  };

  /** The line end that `xypcre match --format` or `echo` adds is no part of the list, unless format 2 counts it. */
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

  if (flags.string !== undefined) {
    if (flags.lines) answerEach([flags.string]);
    else answer(flags.string);
  }
  for (const file of files) {
    const name = inputName(file);
    try {
      InputFile.use(
        file,
        { codec, allowNul: true, onNotice: (notice) => notify(`${name}: ${notice}`) },
        (input) => {
          if (flags.lines) answerEach(input.pieces());
          else answer(withoutLineEnd(input.whole().toString()));
        },
      );
    } catch (error) {
      if (isClosedPipe(error)) throw error;
      notify(`${name}: ${plainMessage(error)}`);
      status = EXIT.error;
    }
  }
  return status;
}
