import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { folderOf, scratchFolder, start } from '../support/processes.js';
import { request, startService } from '../support/service.js';
import { FILES } from './random-commands.js';

/** Runs calls on one build of xypcre, and gives of each outcome what a script may rely on. */

const DAY_SECONDS = 86_400;

/** The dates are fixed, and are not in the order of the names. */
function newFolder() {
  const entries = Object.entries(FILES).map(([name, content]) => [`work/${name}`, content]);
  const root = folderOf(Object.fromEntries(entries));
  for (const [index, name] of readdirSync(root, { recursive: true }).sort().entries()) {
    const seconds = 1.7e9 + ((index * 7) % 23) * DAY_SECONDS;
    utimesSync(join(root, name), seconds, seconds);
  }
  return join(root, 'work');
}

/** The bytes and the mode of each file that is new or changed. One that is gone is `null`. */
function changesIn(folder: string) {
  const changes = Object.fromEntries(Object.keys(FILES).map((name) => [name, null]));
  for (const name of readdirSync(folder, { recursive: true })) {
    const stats = statSync(join(folder, name));
    if (!stats.isFile()) continue;
    const bytes = readFileSync(join(folder, name));
    if (name in FILES && bytes.equals(Buffer.from(FILES[name]))) delete changes[name];
    else changes[name] = `${stats.mode.toString(8)} ${bytes.toString('latin1')}`;
  }
  return changes;
}

/** Runs a command in a new folder. A rename that changed something is then undone. */
export async function runCommand(cli: string, { args, input = 'empty.txt' }) {
  const [cwd, home] = [newFolder(), scratchFolder()];
  const run = async (own: string[]) => {
    const { done, bytes } = start(process.execPath, [cli, ...own], { cwd, home, input: FILES[input] });
    const { status } = await done;
    return { status, stdout: bytes().toString('latin1').replaceAll(cwd, 'FOLDER'), files: changesIn(cwd) };
  };
  const outcome = await run(args);
  const hasRenamed = args[0] === 'rename' && Object.keys(outcome.files).length > 0;
  return hasRenamed ? { ...outcome, undo: await run(['undo']) } : outcome;
}

/** An error's message is for people, and may change. */
export async function openRoutes(cli: string) {
  const service = await startService({ cli });
  const { socket, received } = await service.openSocket();
  let lastId = 0;
  return {
    async socket({ method, params }) {
      socket.send(JSON.stringify(request(method, params)));
      await once(socket, 'message');
      const { result, error } = received.pop();
      return error ? { code: error.code, data: error.data } : { result };
    },

    async 'drop folder'({ method, params }) {
      const fields = [method, ...Object.entries(params).flat()].map((field) => String(field ?? ''));
      const path = join(service.home, 'drop', String(++lastId));
      writeFileSync(
        `${path}.req`,
        `xypcre1|${fields.map(({ length }) => length).join('+')}|${fields.join('')}|end`,
      );
      await vi.waitUntil(() => existsSync(`${path}.ready`), { interval: 1, timeout: 30_000 });
      const answer = readFileSync(`${path}.res`, 'utf8');
      writeFileSync(`${path}.done`, '');
      const [, messageLength, rest] = /^xypcre1\|5\+(\d+)\+\d+\+\d+\|error([^]*)/.exec(answer) ?? [];
      return rest ? { error: rest.slice(Number(messageLength)) } : { result: answer };
    },
  };
}
