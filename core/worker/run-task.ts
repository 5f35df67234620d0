import { badParam, isMatchLimit } from '../../protocol/errors.js';
import { unwrap } from '../../protocol/values.js';
import { explain } from '../advice/explanation/explain.js';
import { hintsFor } from '../advice/hints/index.js';
import { forEachMatch, locate } from '../functions/matches.js';
import { Replacer } from '../functions/replace.js';
import type { FunctionTask, ReplaceTask, Task, TokenTask } from '../functions/task.js';
import { pcretoken, TokenEncoder } from '../functions/token-formats.js';
import { tokenizer } from '../functions/tokens.js';
import { sliceText, type Text } from '../pcre/binding.js';
import type { Engine } from '../pcre/engine.js';
import type { Pattern } from '../pcre/pattern.js';
import { Scan } from '../pcre/scan.js';
import { RawJson } from '../runtime/raw-json.js';
import type { Subject } from './messages.js';
import { forEachString } from './raw-subjects.js';
import { checkResultSize, ResultJson } from './result-json.js';

type ResultWriter = (subject: Text) => void;

/** The tasks that `runTask` can do: they are synchronous, and need no other process. */
export type PlainTask = Exclude<Task, { method: 'diagnose' | 'check' | 'why' | 'command.run' }>;

/** Runs a task on one subject or on a list, and returns the result as JSON in UTF-8. */
export function runTask(engine: Engine, task: PlainTask, subjects: Subject): Buffer[] {
  const json = new ResultJson();
  if (task.method === 'pcretoken') {
    const data = unwrap(subjects);
    if (typeof data !== 'string') throw badParam('data', 'must be a string');
    json.raw(JSON.stringify(pcretoken(data, task.index, task.format, task.sep)));
    return json.finish();
  }
  if (task.method === 'explain') {
    json.raw(JSON.stringify(explain(engine, task.pattern, task)));
    return json.finish();
  }
  if (task.method === 'hints') {
    json.raw(JSON.stringify(hintsFor(task, unwrap(subjects) as string[], () => engine)));
    return json.finish();
  }

  const writeResult = resultWriter(task, engine.compile(task.pattern, task), json);
  const listed = subjects instanceof RawJson ? subjects.isList : Array.isArray(subjects);
  let count = 0;
  const writeNext: ResultWriter = (subject) => {
    if (count++ > 0) json.raw(',');
    writeResult(subject);
  };
  if (listed) json.raw('[');
  try {
    if (subjects instanceof RawJson) forEachString(subjects.joined(), writeNext);
    else if (typeof subjects === 'string') writeNext(subjects);
    else subjects.forEach(writeNext);
  } catch (error) {
    if (listed && isMatchLimit(error)) error.details.index = count - 1;
    throw error;
  }
  if (listed) json.raw(']');
  return json.finish();
}

function resultWriter(task: FunctionTask, pattern: Pattern, json: ResultJson): ResultWriter {
  // Offsets in a result must count UTF-16 code units, and a scan's do so only if its subject is a string.
  const scanString = (subject: Text): Scan => new Scan(pattern, subject.toString());
  switch (task.method) {
    case 'pcrereplace':
      return replacementWriter(task, pattern, json);
    case 'pcretest':
      return (subject) => json.raw(String(new Scan(pattern, subject).next()));
    case 'matches':
      return (subject) => {
        let count = 0;
        json.raw('{"matches":[');
        const truncated = forEachMatch(scanString(subject), task.limit, (match) => {
          json.raw((count++ > 0 ? ',' : '') + JSON.stringify(match));
        });
        json.raw(`],"truncated":${truncated}}`);
      };
    case 'locate':
      return (subject) => json.raw(JSON.stringify(locate(scanString(subject), task.limit)));
    default:
      return tokenListWriter(task, pattern, json);
  }
}

function replacementWriter(task: ReplaceTask, pattern: Pattern, json: ResultJson): ResultWriter {
  const replacer = new Replacer(task, pattern);
  const replaceEach = (list: string, separator: string): void => {
    for (let start = 0; start < list.length;) {
      const found = list.indexOf(separator, start);
      const end = found < 0 ? list.length : found;
      if (end > start) replacer.replaceAll(new Scan(pattern, list.slice(start, end)), json);
      if (found >= 0) json.write(separator);
      start = end + separator.length;
    }
  };
  return (subject) => {
    json.raw('"');
    if (task.each === undefined) replacer.replaceAll(new Scan(pattern, subject), json);
    else replaceEach(subject.toString(), task.each);
    json.raw('"');
  };
}

function tokenListWriter(task: TokenTask, pattern: Pattern, json: ResultJson): ResultWriter {
  const tokenize = tokenizer(task, pattern);
  const encoder = new TokenEncoder(task.format, task.sep, task.dialect);
  return (subject) => {
    tokenize(new Scan(pattern, subject), (start, end) => {
      encoder.add(sliceText(subject, start, end));
      checkResultSize(encoder.length);
    });
    if (task.format === 'list') return encoder.finish((piece) => json.raw(piece));
    json.raw('"');
    encoder.finish((piece) => json.write(piece));
    json.raw('"');
  };
}
