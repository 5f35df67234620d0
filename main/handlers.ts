import type { Method, Result, SavedPattern } from '../protocol/contract.js';
import { badParam, XypcreError } from '../protocol/errors.js';
import { checkMethod, checkParams, type Checked } from '../protocol/methods.js';
import { byteLength, RawJson } from '../protocol/raw-json.js';
import { toTask, type PatternMethod, type Task } from '../protocol/task.js';
import { pcretoken } from '../protocol/tokens.js';
import type { CallContext } from './jobs/job.js';
import type { Call } from './server/rpc.js';
import type { Service } from './service.js';

type Subject = Checked<PatternMethod>['string'];
type Handler<M extends Method> = (params: Checked<M>, context: CallContext) => Result<M> | Promise<unknown>;

function sizeOf(subject: Subject): number {
  if (subject instanceof RawJson) return byteLength(subject.chunks);
  return typeof subject === 'string'
    ? subject.length
    : subject.reduce((sum, item) => sum + item.length + 1, 0);
}

/** What each method does. Every door calls through here. */
export function createCall(service: Service): Call {
  const { jobs, settings, patterns } = service;

  function runJob(
    task: Task,
    subject: Subject,
    { caller, requestId }: CallContext,
    method: Method = task.method,
  ): Promise<unknown> {
    const { pattern = '', timeoutMs = settings.current.timeoutMs } = task as Partial<Checked<PatternMethod>>;
    const work = { task, subject };
    const job = jobs.open({
      caller,
      requestId,
      method,
      pattern,
      size: sizeOf(subject),
      timeoutMs,
      work,
    });
    service.pool.submit(job);
    return job.result;
  }

  function patternHandler(
    method: PatternMethod,
  ): (params: Checked<PatternMethod>, context: CallContext) => Promise<unknown> {
    return (params, context) => runJob(toTask(method, params, patterns.list), params.string, context);
  }

  /** A trial on an empty list compiles the pattern and the replacement, and runs neither. */
  async function savePattern(saved: SavedPattern, context: CallContext): Promise<SavedPattern> {
    const { pattern, replace = '', mode = 'xypcre' } = saved;
    if (saved.action === 'replace' && saved.replace === undefined)
      throw badParam('replace', 'is required to replace');
    await runJob({ method: 'pcrereplace', pattern, replace, mode }, [], context, 'patterns.save');
    return patterns.save(saved);
  }

  const handlers: { [M in Method]: Handler<M> } = {
    pcrematch: patternHandler('pcrematch'),
    pcrecapture: patternHandler('pcrecapture'),
    pcresplit: patternHandler('pcresplit'),
    pcrereplace: patternHandler('pcrereplace'),
    matches: patternHandler('matches'),
    locate: patternHandler('locate'),
    pcretoken: ({ data, index, format, sep }, context) =>
      typeof data === 'string'
        ? pcretoken(data, index, format, sep)
        : runJob({ method: 'pcretoken', index, format, sep }, data, context),

    status: () => service.status(),
    cancel: ({ id }, { caller }) => {
      const own = [...caller.jobs];
      const job =
        own.find(({ spec }) => spec.requestId === id) ??
        own.find(({ spec }) => String(spec.requestId) === String(id));
      return job?.fail(new XypcreError('killed', 'the job was cancelled')) ?? false;
    },
    'jobs.list': () => jobs.list().map((job) => job.info()),
    'jobs.kill': ({ id }) => jobs.kill(id),
    'jobs.killAll': () => jobs.killAll(),
    'jobs.attach': (params, context) => {
      if ([...context.caller.jobs].some(({ spec }) => !spec.work)) {
        throw new XypcreError('busy', 'this socket has an attached job already');
      }
      const job = jobs.open({ ...context, ...params, timeoutMs: 0 });
      job.start();
      return job.result;
    },
    'jobs.detach': ({ failure }, { caller }) => {
      const job = [...caller.jobs].find(({ spec }) => !spec.work);
      if (failure) job?.fail(new XypcreError(failure, 'the job failed in its caller'));
      else job?.succeed(null);
      return null;
    },

    'settings.get': () => settings.current,
    'settings.set': (changes) => settings.set(changes),
    'patterns.list': () => patterns.list,
    'patterns.save': savePattern,
    'patterns.rename': ({ name, to }) => patterns.rename(name, to),
    'patterns.delete': ({ name }) => patterns.delete(name),

    'token.renew': () => {
      service.renewToken();
      return null;
    },
    'service.stop': () => {
      // After the reply has gone out.
      setImmediate(() => service.host.quit());
      return null;
    },
    'window.open': ({ view }) => {
      if (!service.host.openWindow)
        throw new XypcreError('unavailable', 'this service is headless: it has no window');
      service.host.openWindow(view);
      return null;
    },
  };

  return async (name, params, context) => {
    const method = checkMethod(name);
    const handler = handlers[method] as Handler<Method>;
    return await handler(checkParams(method, params), context);
  };
}
