import { writeFully } from '../../core/files/blocking-io.js';
import { builtFile } from '../../core/bundle-paths.js';
import { WorkerProcess } from '../../core/jobs/worker-process.js';
import { findService, stateFolder, type ServiceAddress } from '../../protocol/discovery.js';
import type { Matches, Settings, Status } from '../../protocol/contract.js';
import { XypcreError } from '../../protocol/errors.js';
import { isAbsence, postCall } from '../../client/post-call.js';
import type { Invocation } from '../arguments.js';
import { EXIT } from '../commands.js';
import type { FileWorker } from './file-messages.js';
import { Utf8Output } from '../output/sinks.js';
import { toPatternRequest, type PatternRequest } from './request.js';
import { ResultPrinter } from '../output/result-printer.js';
import { notifySlow, reportError } from '../output/terminal.js';

const ASK_INTERVAL_AFTER_MS = 100;

/** A `--string` goes to the service's warm worker. All else runs in a worker of the command's own. */
export async function runPatternCommand(invocation: Invocation): Promise<number> {
  const request = toPatternRequest(invocation);
  const { string, lines, diff } = request.flags;
  const service = string === undefined || lines || diff ? undefined : findService(stateFolder());
  if (service && string !== undefined) {
    try {
      if (await hasWantedEngine(service)) return await runInService(service, request, string);
    } catch (error) {
      if (!(error instanceof XypcreError)) throw error;
      if (!isAbsence(error)) {
        reportError(error, request.params.pattern);
        return EXIT.error;
      }
    }
  }

  // Started first, so that Node boots there while the rest is loaded and checked here.
  const worker: FileWorker = new WorkerProcess(builtFile('file-worker.cjs'), 'inherit');
  try {
    return await (await import('./supervisor.js')).runInOwnWorker(request, worker);
  } finally {
    await worker.kill();
  }
}

async function hasWantedEngine(service: ServiceAddress): Promise<boolean> {
  const wanted = process.env.XYPCRE_ENGINE;
  return (
    !wanted || wanted === 'auto' || ((await postCall(service, 'status', {})) as Status).engine.kind === wanted
  );
}

async function runInService(
  service: ServiceAddress,
  request: PatternRequest,
  string: string,
): Promise<number> {
  const { method, params, style } = request;
  const call = (name: string, extra: object): Promise<unknown> =>
    watched(service, postCall(service, name, { string, ...extra }));
  const result = (await call(method, method === 'pcrereplace' ? params : { ...params, format: 'list' })) as
    string | string[];

  // A subject that comes back whole from a split or a replace may have matched all the same.
  const { pattern, saved, timeoutMs } = params;
  const tokens = typeof result === 'string' ? [result] : result;
  const inDoubt =
    (method === 'pcrereplace' || method === 'pcresplit') && tokens.length === 1 && tokens[0] === string;
  const matched = inDoubt
    ? ((await call('matches', { pattern, saved, timeoutMs, limit: 0 })) as Matches).truncated
    : tokens.length > 0;

  const output = new Utf8Output((bytes) => writeFully(1, bytes));
  const printer = new ResultPrinter(style, output);
  if (typeof result === 'string') printer.replacement(undefined, (sink) => sink.write(result));
  else printer.tokens((visit) => result.forEach((token) => visit(token, 0, token.length)));
  output.flush();
  return matched ? EXIT.success : EXIT.nothing;
}

/** HTTP has no `job.slow`, so the command keeps the time. Its exit on Ctrl-C ends the job. */
async function watched(service: ServiceAddress, answer: Promise<unknown>): Promise<unknown> {
  const interrupt = (): never => process.exit(EXIT.interrupted);
  const started = performance.now();
  let answered = false;
  const tick = (promptMs: number, round: number): void => {
    const dueMs = round * promptMs;
    timer = setTimeout(
      () => {
        notifySlow(dueMs);
        tick(promptMs, round + 1);
      },
      dueMs - (performance.now() - started),
    );
  };
  let timer = setTimeout(() => {
    postCall(service, 'settings.get', {}).then(
      (settings) => answered || tick((settings as Settings).promptSeconds * 1000, 1),
      () => undefined,
    );
  }, ASK_INTERVAL_AFTER_MS);

  process.on('SIGINT', interrupt);
  try {
    return await answer;
  } finally {
    answered = true;
    clearTimeout(timer);
    process.off('SIGINT', interrupt);
  }
}
