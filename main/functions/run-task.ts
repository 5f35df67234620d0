import { badParam } from '../../protocol/errors.js';
import type { PatternTask, Task, TokenTask } from '../../protocol/task.js';
import { pcretoken, TokenEncoder } from '../../protocol/tokens.js';
import { sliceText } from '../pcre/binding.js';
import type { Engine } from '../pcre/engine.js';
import type { Pattern } from '../pcre/pattern.js';
import { Scan } from '../pcre/scan.js';
import { forEachMatch, locate } from './matches.js';
import { Replacer } from './replace.js';
import { checkResultSize, ResultJson } from './result-json.js';
import { tokenizer } from './tokens.js';

type ResultWriter = (scan: Scan) => void;

/** Runs a task on one subject or on a list, and returns the result as JSON in UTF-8. */
export function runTask(engine: Engine, task: Task, subject: string | string[]): Buffer[] {
  const json = new ResultJson();
  if (task.method === 'pcretoken') {
    if (typeof subject !== 'string') throw badParam('data', 'must be a string');
    json.raw(JSON.stringify(pcretoken(subject, task.index, task.format, task.sep)));
    return json.finish();
  }

  const pattern = engine.compile(task.pattern);
  const writeResult = resultWriter(task, pattern, json);
  if (typeof subject === 'string') {
    writeResult(new Scan(pattern, subject));
  } else {
    json.raw('[');
    subject.forEach((item, index) => {
      if (index > 0) json.raw(',');
      writeResult(new Scan(pattern, item));
    });
    json.raw(']');
  }
  return json.finish();
}

function resultWriter(task: PatternTask, pattern: Pattern, json: ResultJson): ResultWriter {
  switch (task.method) {
    case 'pcrereplace': {
      const replacer = new Replacer(task, pattern);
      return (scan) => json.string(() => replacer.replaceAll(scan, json));
    }
    case 'matches':
      return (scan) => {
        let count = 0;
        json.raw('{"matches":[');
        const truncated = forEachMatch(scan, task.limit, (match) => {
          json.raw((count++ > 0 ? ',' : '') + JSON.stringify(match));
        });
        json.raw(`],"truncated":${truncated}}`);
      };
    case 'locate':
      return (scan) => json.raw(JSON.stringify(locate(scan, task.limit)));
    default:
      return tokenListWriter(task, pattern, json);
  }
}

function tokenListWriter(task: TokenTask, pattern: Pattern, json: ResultJson): ResultWriter {
  const tokenize = tokenizer(task, pattern);
  const encoder = new TokenEncoder(task.format, task.sep);
  return (scan) => {
    tokenize(scan, (start, end) => {
      encoder.add(sliceText(scan.subject, start, end));
      checkResultSize(encoder.length);
    });
    const pieces = encoder.finish();
    if (task.format === 'list') pieces.forEach((piece) => json.raw(piece));
    else json.string(() => pieces.forEach((piece) => json.write(piece)));
  };
}
