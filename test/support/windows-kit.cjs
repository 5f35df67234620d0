// What a scenario of the Windows suite works with. This file runs in Windows' node.exe.

const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const os = require('node:os');
const path = require('node:path');
const { json } = require('node:stream/consumers');
const { setTimeout: sleep } = require('node:timers/promises');

const DIST = path.resolve(__dirname, '../../dist');
const root = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'xypcre-test-')));
const home = path.join(root, 'Zoë 状態');
const cwd = path.join(root, 'work');
const children = [];

async function waitFor(check) {
  for (const end = Date.now() + 40_000; Date.now() < end; await sleep(5)) {
    const result = await check();
    if (result) return result;
  }
  throw new Error(`timed out waiting for ${check}`);
}

function start(program, args, { input = '', env, ...options } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, XYPCRE_HOME: home, ...env }, ...options });
  children.push(child);
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output))
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  child.stdin.on('error', () => undefined).end(input);
  return { child, output, done: once(child, 'close').then(([status]) => ({ status, ...output })) };
}

const startCli = (args, options) =>
  start(process.execPath, [path.join(DIST, 'xypcre.cjs'), ...args], options);
const xypcre = (...args) => startCli(args).done;

async function serve() {
  const service = startCli(['serve', '--port', '0']);
  const address = () => JSON.parse(fs.readFileSync(path.join(home, 'service.json'), 'utf8'));
  await waitFor(() => fs.existsSync(path.join(home, 'service.json')) && address().pid === service.child.pid);

  async function post(method, params) {
    const { port, token } = address();
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
    const headers = { Authorization: `Bearer ${token}` };
    // Wine lacks the socket option with which fetch keeps a connection alive.
    const request = http.request({
      host: '127.0.0.1',
      port,
      path: '/rpc',
      method: 'POST',
      headers,
      agent: false,
    });
    const [response] = await once(request.end(body), 'response');
    const { result, error } = await json(response);
    if (error) throw Object.assign(new Error(error.message), error.data);
    return result;
  }
  const runningJob = () =>
    waitFor(async () => (await post('jobs.list')).find(({ state }) => state === 'running'));
  return { ...service, address, post, runningJob };
}

const kernel = require('koffi').load('kernel32.dll');
const CreateFile = kernel.func(
  'intptr_t __stdcall CreateFileW(str16, uint32_t, uint32_t, void *, uint32_t, uint32_t, void *)',
);
const CloseHandle = kernel.func('int __stdcall CloseHandle(intptr_t)');
const [GENERIC_READ, SHARE_READ_AND_WRITE, OPEN_EXISTING] = [0x80000000, 3, 3];

/** Opens a file as most programs do, without sharing deletion. Returns the function that closes it. */
function hold(file) {
  const handle = CreateFile(
    path.resolve(cwd, file),
    GENERIC_READ,
    SHARE_READ_AND_WRITE,
    null,
    OPEN_EXISTING,
    0,
    null,
  );
  if (Number(handle) === -1) throw new Error(`${file} could not be opened`);
  return () => CloseHandle(handle);
}

const GetAttributes = kernel.func('int32_t __stdcall GetFileAttributesW(str16)');
const SetAttributes = kernel.func('int __stdcall SetFileAttributesW(str16, uint32_t)');
const attributesOf = (file) => GetAttributes(path.resolve(cwd, file));
const setAttributes = (file, attributes) => SetAttributes(path.resolve(cwd, file), attributes);

let dropCalls = 0;

/** A call through the drop folder. The answer is opened once, the moment that it is said to be ready. */
function drop(...fields) {
  const call = path.join(home, 'drop', `call-${++dropCalls}`);
  const lengths = fields.map((field) => field.length).join('+');
  fs.writeFileSync(`${call}.req`, `\ufeffxypcre1|${lengths}|${fields.join('')}|end`, 'utf16le');
  for (const end = Date.now() + 40_000; !fs.existsSync(`${call}.ready`);)
    if (Date.now() > end) throw new Error('no answer came');
  const release = hold(`${call}.res`);
  const [, sizes, text] = /^.xypcre1\|([\d+]+)\|([^]*)\|end$/.exec(fs.readFileSync(`${call}.res`, 'utf16le'));
  release();
  fs.writeFileSync(`${call}.done`, '1');
  let at = 0;
  return sizes.split('+').map((size) => text.slice(at, (at += Number(size))));
}

function write(files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.resolve(cwd, name)), { recursive: true });
    fs.writeFileSync(path.resolve(cwd, name), content);
  }
}

/** The files in the working folder and below, as `write` takes them. */
function files(prefix = '') {
  const content = (entry) =>
    entry.isDirectory()
      ? files(`${prefix}${entry.name}/`)
      : { [prefix + entry.name]: fs.readFileSync(path.join(cwd, prefix, entry.name), 'utf8') };
  return Object.assign({}, ...fs.readdirSync(path.join(cwd, prefix), { withFileTypes: true }).map(content));
}

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

const TakeSnapshot = kernel.func('intptr_t __stdcall CreateToolhelp32Snapshot(uint32_t, uint32_t)');
const [FirstProcess, NextProcess] = ['First', 'Next'].map((name) =>
  kernel.func(`int __stdcall Process32${name}W(intptr_t, void *)`),
);
/** Offsets in a PROCESSENTRY32W, and its size. */
const [PID, PARENT, NAME, ENTRY_BYTES] = [8, 32, 44, 568];

function childrenOf(parent) {
  const ALL_PROCESSES = 2;
  const snapshot = TakeSnapshot(ALL_PROCESSES, 0);
  const entry = Buffer.alloc(ENTRY_BYTES);
  entry.writeUInt32LE(ENTRY_BYTES);
  const pids = [];
  for (let more = FirstProcess(snapshot, entry); more; more = NextProcess(snapshot, entry))
    if (
      entry.readUInt32LE(PARENT) === parent &&
      /^(?:node|xypcre)\.exe/.test(entry.toString('utf16le', NAME))
    )
      pids.push(entry.readUInt32LE(PID));
  CloseHandle(snapshot);
  return pids;
}

/** Lays out a package, with Node in place of the app and a folder for its archive. Returns the `env` that finds its command. */
function install(launcher) {
  const app = path.join(root, 'Program Files é');
  fs.cpSync(DIST, path.join(app, 'resources/app.asar/dist'), { recursive: true });
  fs.cpSync(path.join(DIST, '../packaging/xypcre.cmd'), path.join(app, 'bin/xypcre.cmd'));
  const koffi = '@koromix/koffi-win32-x64';
  fs.cpSync(path.dirname(require.resolve(koffi)), path.join(app, 'resources/app.asar/node_modules', koffi), {
    recursive: true,
  });
  fs.copyFileSync(launcher, path.join(app, 'bin/xypcre.exe'));
  fs.copyFileSync(process.execPath, path.join(app, 'xypcre.exe'));
  return { PATH: `${path.join(app, 'bin')};${process.env.PATH}` };
}

let batches = 0;

/** Runs lines as a .bat file in `folder`, and returns all that they print. */
async function batch(lines, env, folder = cwd) {
  const [script, output] = ['bat', 'txt'].map((ending) => path.join(root, `batch-${++batches}.${ending}`));
  fs.writeFileSync(script, ['@echo off', ...lines, ''].join('\r\n'));
  const fd = fs.openSync(output, 'a');
  const options = {
    cwd: folder,
    env: { ...process.env, XYPCRE_HOME: home, ...env },
    stdio: ['ignore', fd, fd],
  };
  await once(spawn('cmd', ['/d', '/c', script], options), 'exit');
  fs.closeSync(fd);
  return fs.readFileSync(output, 'utf8').replaceAll('\r\n', '\n');
}

const client = () => require(path.join(DIST, 'client.cjs'));
const kit = {
  fs,
  path,
  DIST,
  home,
  cwd,
  sleep,
  waitFor,
  start,
  startCli,
  xypcre,
  serve,
  client,
  install,
  batch,
  hold,
  attributesOf,
  setAttributes,
  drop,
  write,
  files,
  isRunning,
  childrenOf,
};

exports.run = async (scenario, data, resultFile, libraryPath) => {
  fs.mkdirSync(cwd);
  if (libraryPath)
    write({
      [path.join(home, 'config.json')]: JSON.stringify({ settings: { engine: 'native', libraryPath } }),
    });
  const outcome = await (async () => ({ value: await scenario(kit, data) }))().catch((error) => ({
    error: error.stack,
  }));
  fs.writeFileSync(resultFile, JSON.stringify(outcome));
  for (const child of children) child.kill();
  await fs.promises.rm(root, { recursive: true, force: true, maxRetries: 10 }).catch(() => undefined);
  process.exit();
};
