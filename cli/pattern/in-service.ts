import type { Client } from '../../client/index.js';
import { patternOptionsOf } from '../../core/functions/task.js';
import type { CommandJob } from '../job.js';
import { ByteOutput } from '../output/byte-output.js';
import { ResultPrinter } from '../output/result-printer.js';
import type { Effects } from './effects.js';
import type { Plan } from './plan.js';

/** Sends a `--string` to the warm worker of a running service. Returns false if the command must do it by itself. */
export async function runInService(plan: Plan, job: CommandJob, effects: Effects): Promise<boolean> {
  const { string, lines, diff } = plan.flags;
  if (string === undefined || lines || diff) return false;
  job.start();
  const client = await job.service;
  if (!client || !(await hasWantedEngine(client))) return false;

  const { result, matched } = await ask(client, plan.task, string);
  const chunks: Buffer[] = [];
  const output = new ByteOutput((bytes) => chunks.push(Buffer.from(bytes)));
  const printer = new ResultPrinter(plan.style, output);
  if (typeof result === 'string') printer.replacement(undefined, (sink) => sink.write(result));
  else if (Array.isArray(result))
    printer.tokens((visit) => result.forEach((token) => visit(token, 0, token.length)));
  output.flush();

  await effects.apply({ type: 'output' }, chunks);
  if (matched) await effects.apply({ type: 'matched' });
  await effects.apply({ type: 'sample' }, [Buffer.from(string)]);
  return true;
}

async function hasWantedEngine(client: Client): Promise<boolean> {
  const wanted = process.env.XYPCRE_ENGINE;
  return !wanted || wanted === 'auto' || (await client.call('status')).engine.kind === wanted;
}

async function ask(
  client: Client,
  task: Plan['task'],
  string: string,
): Promise<{ result: string | string[] | boolean; matched: boolean }> {
  const { method, ...params } = task;
  const format = 'format' in params ? ({ format: 'list' } as const) : {};
  const result = (await client.call(method, { ...params, ...format, string })) as string | string[] | boolean;
  if (typeof result === 'boolean') return { result, matched: result };

  // A subject that comes back whole from a split or a replace may have matched all the same.
  const pieces = [result].flat();
  const inDoubt =
    (method === 'pcrereplace' || method === 'pcresplit') && pieces.length === 1 && pieces[0] === string;
  const options = { ...patternOptionsOf(task), timeoutMs: task.timeoutMs };
  return {
    result,
    matched: inDoubt ? await client.pcretest(string, task.pattern, options) : pieces.length > 0,
  };
}
