import { isAbsolute } from 'node:path';
import {
  isFunction,
  PATTERN_METHODS,
  patternOptionsOf,
  toTask,
  type PatternMethod,
  type Task,
} from '../core/functions/task.js';
import { pcretoken } from '../core/functions/token-formats.js';
import { toReportedError } from '../core/log/log.js';
import type { Subject } from '../core/worker/messages.js';
import type { Method, Result, SavedPattern, Status } from '../protocol/contract.js';
import { badParam, XypcreError } from '../protocol/errors.js';
import { checkMethod, checkParams, type Checked } from '../protocol/methods.js';
import type { Host } from './host.js';
import type { JobBoard } from './jobs/job-board.js';
import { sizeOf } from './jobs/job-draft.js';
import type { CallContext, Caller, ServiceJob } from './jobs/job.js';
import type { WorkerPool } from './jobs/worker-pool.js';
import type { CallMethod } from './server/rpc.js';
import type { LiveSettings } from './settings/live-settings.js';
import type { SavedPatterns } from './settings/saved-patterns.js';

/** The parts of the service that the methods use. */
export interface ServiceParts {
  readonly host: Host;
  readonly jobs: JobBoard;
  readonly pool: WorkerPool;
  readonly settings: LiveSettings;
  readonly patterns: SavedPatterns;
  status(): Status;
  renewToken(): void;
}

type Handler<M extends Method> = (params: Checked<M>, context: CallContext) => Result<M> | Promise<unknown>;

function attachedJob({ jobs }: Caller): ServiceJob | undefined {
  return [...jobs].find(({ spec }) => !spec.work);
}

/** Queues a task for a worker, and returns its result. `method` is the name that the job list shows. */
export function runJob(
  { jobs, pool, settings }: ServiceParts,
  task: Task,
  subject: Subject,
  { caller, requestId }: CallContext,
  method: string = task.method,
): Promise<unknown> {
  const { pattern = '', timeoutMs = settings.current.timeoutMs } = task as Partial<Checked<PatternMethod>>;
  const work = { task, subject };
  const job = jobs.open({ caller, requestId, method, pattern, size: sizeOf(subject), timeoutMs, work });
  pool.submit(job);
  return job.result;
}

/** The handler of every method. The socket, HTTP, the drop folder and the app's pages all call through this. */
export function createCall(service: ServiceParts): CallMethod {
  const { jobs, settings, patterns } = service;

  function patternHandler(
    method: PatternMethod,
  ): (params: Checked<PatternMethod>, context: CallContext) => Promise<unknown> {
    return (params, context) => {
      const task = toTask(method, params, params.saved === undefined ? [] : patterns.list);
      if (isFunction(task)) task.cure ??= settings.current.cure;
      return runJob(service, task, 'string' in params ? (params.string as Subject) : '', context);
    };
  }

  /**
   * Checks a pattern and its replacement by running them on an empty list, which compiles both, and then saves them.
   */
  async function savePattern(saved: SavedPattern, context: CallContext): Promise<SavedPattern> {
    const { pattern, replace = '', mode = 'xypcre' } = saved;
    if (saved.action === 'replace' && saved.replace === undefined)
      throw badParam('replace', 'is required to replace');
    await runJob(
      service,
      { method: 'pcrereplace', pattern, replace, mode, ...patternOptionsOf(saved) },
      [],
      context,
      'patterns.save',
    );
    return patterns.save(saved);
  }

  const patternHandlers = Object.fromEntries(
    PATTERN_METHODS.map((method) => [method, patternHandler(method)]),
  );
  const handlers: { [M in Method]: Handler<M> } = {
    ...(patternHandlers as Record<PatternMethod, ReturnType<typeof patternHandler>>),
    pcretoken: ({ data, index, format, sep }, context) =>
      typeof data === 'string'
        ? pcretoken(data, index, format, sep)
        : runJob(service, { method: 'pcretoken', index, format, sep }, data as Subject, context),
    'command.run': ({ data }, context) =>
      runJob(service, { method: 'command.run', timeoutMs: 0 }, data as Subject, context),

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
      if (attachedJob(context.caller)) {
        throw new XypcreError('busy', 'this socket has an attached job already');
      }
      const job = jobs.open({ ...context, ...params, timeoutMs: 0 });
      job.start();
      return job.result;
    },
    'jobs.describe': ({ string, size, file, ...options }, { caller }) => {
      const job = attachedJob(caller);
      if (!job) return null;
      job.described = {
        subject: (string as Subject | undefined) ?? job.described?.subject,
        file: file ?? job.described?.file,
        options: { ...job.described?.options, ...options },
      };
      job.spec.size = size ?? job.spec.size;
      return null;
    },
    'jobs.detach': ({ failure }, { caller }) => {
      const job = attachedJob(caller);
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
      // Quit after the reply has been sent.
      setImmediate(() => service.host.quit());
      return null;
    },
    'window.open': ({ view, paths }) => {
      if (!service.host.openWindow)
        throw new XypcreError('unavailable', 'this service is headless: it has no window');
      if (paths && view !== 'rename') throw badParam('paths', 'goes with the view "rename" only');
      if (paths?.some((path) => !isAbsolute(path))) throw badParam('paths', 'must be absolute');
      service.host.openWindow(view, paths);
      return null;
    },
  };

  return async (name, params, context) => {
    const method = checkMethod(name);
    const handler = handlers[method] as Handler<Method>;
    try {
      return await handler(checkParams(method, params), context);
    } catch (error) {
      throw toReportedError(error);
    }
  };
}
