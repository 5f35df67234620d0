import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execPath } from 'node:process';
import { vi } from 'vitest';
import { WebSocket } from 'ws';
import { findService } from '../../protocol/discovery.js';
import { afterFile, CLI, scratchFolder, start, type RunOptions } from './processes.js';

export const waitFor = <T>(check: () => T | Promise<T>) =>
  vi.waitUntil(check, { timeout: 30_000, interval: 15 });

export function homeWith(settings = {}, patterns: object[] = []) {
  const home = scratchFolder();
  writeFileSync(join(home, 'config.json'), JSON.stringify({ formatVersion: 1, settings, patterns }));
  return home;
}

export const storedIn = (home: string) => JSON.parse(readFileSync(join(home, 'config.json'), 'utf8'));

export const request = (method: string, params?: unknown, id: unknown = 1) => ({
  jsonrpc: '2.0',
  id,
  method,
  params,
});

function outcome({ result, error }) {
  if (error) throw Object.assign(new Error(error.message), error.data);
  return result;
}

/** The doors of whichever service runs in `home`. */
export function doorsOf(home: string) {
  const address = () => findService(home)!;
  const headers = () => ({ Authorization: `Bearer ${address().token}` });
  const post = (body, init = {}) =>
    fetch(`http://127.0.0.1:${address().port}/rpc`, { method: 'POST', headers: headers(), body, ...init });
  const send = async (message) => {
    const body = Buffer.from(JSON.stringify(message));
    // Making a large body blocks for seconds. fetch must first hear of the idle connections that have been closed since.
    await new Promise((resolve) => setTimeout(resolve));
    return (await post(body)).json();
  };
  const call = async (method: string, params?: unknown) => outcome(await send(request(method, params)));

  async function openSocket() {
    const socket = new WebSocket(`ws://127.0.0.1:${address().port}/rpc`, {
      headers: headers(),
      maxPayload: 0,
    });
    const received = [];
    const waiting = new Map();
    let lastId = 0;
    socket.on('error', () => undefined);
    socket.on('message', (data) => {
      const message = JSON.parse(String(data));
      received.push(message);
      waiting.get(message.id)?.(message);
    });
    afterFile(() => socket.terminate());
    await once(socket, 'open');
    const call = (method: string, params?: unknown, id: unknown = ++lastId) => {
      socket.send(JSON.stringify(request(method, params, id)));
      return new Promise((resolve) => waiting.set(id, resolve)).then(outcome);
    };
    return { socket, received, call };
  }

  const runningJobs = (count = 1) =>
    waitFor(async () => {
      const running = (await call('jobs.list')).filter((job) => job.state === 'running');
      return running.length === count && running;
    });

  return { home, address, headers, post, send, call, openSocket, runningJobs };
}

export async function startService({
  home = scratchFolder(),
  args = ['--port', '0'],
  cli = CLI,
  ...options
}: RunOptions & { args?: string[]; cli?: string } = {}) {
  const process = start(execPath, [cli, 'serve', ...args], { home, ...options });
  await waitFor(() => {
    if (process.child.exitCode !== null) throw new Error(process.stderr());
    return findService(home)?.pid === process.child.pid;
  });
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
    process.child.kill(signal);
    return process.done;
  };
  afterFile(stop);
  return { ...process, ...doorsOf(home), stop };
}

/** The kind of error that a call ends with, or `answered`. */
export const kindOf = (answer: Promise<unknown>) =>
  answer.then(
    () => 'answered',
    (error) => error.kind,
  );
