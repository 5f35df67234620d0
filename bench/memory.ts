import { copyFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT_FLAGS } from '../cli/app/root-flags.js';
import { MIB } from '../protocol/limits.js';
import { findElectron, hasDisplay } from '../scripts/find-electron.js';
import { printTable } from './measure.js';
import { commandPeak, memoryOf, processTree, scratchFolder, withService, type Running } from './rig.js';

const SETTLE_MS = 5000;

async function settled({ pid }: Running): Promise<number> {
  await sleep(SETTLE_MS);
  return memoryOf(processTree(pid), 'Pss');
}

async function benchCommand(file: string): Promise<void> {
  const copy = join(scratchFolder(), 'copy.txt');
  const utf16 = (): void =>
    writeFileSync(copy, `\ufeff${readFileSync(file, 'utf8').slice(0, 24e6)}`, 'utf16le');
  const works: [string, string[], () => void][] = [
    ['match', ['match', '\\w+'], () => copyFileSync(file, copy)],
    ['match --format 2', ['match', '\\w+', '--format', '2'], () => undefined],
    ['split --json', ['split', ' ', '--json'], () => undefined],
    ['match --lines', ['match', '\\w+', '--lines'], () => undefined],
    ['replace --write', ['replace', '(t)(h)', '$1$2', '--write'], () => undefined],
    ['replace --write, UTF-16', ['replace', '(t)(h)', '$1$2', '--write'], utf16],
  ];
  const rows = [];
  for (const [name, args, prepare] of works) {
    prepare();
    const size = statSync(copy).size / MIB;
    const [native, wasm] = [
      await commandPeak([...args, copy], 'native'),
      await commandPeak([...args, copy], 'wasm'),
    ];
    rows.push([name, native, native / size, wasm, wasm / size]);
  }
  printTable('Peak memory of the command on 48 MB (MiB; target: 6 times)', [
    ['work', 'native', 'times', 'wasm', 'times'],
    ...rows,
  ]);
}

async function benchService(file: string): Promise<void> {
  const rows = await withService(async (service) => {
    const idle = await settled(service);
    await service.client.pcrereplace(readFileSync(file, 'utf8'), '\\bthe\\b', 'THE');
    const peak = memoryOf(processTree(service.pid), 'VmHWM');
    return [
      ['headless, idle', idle],
      ['at the peaks of a replace in 48 MB over the socket', peak],
      ['five seconds later', await settled(service)],
    ];
  });
  const electron = hasDisplay() ? findElectron() : { problem: 'there is no display' };
  const tray =
    'path' in electron
      ? await withService(settled, [electron.path, ...ROOT_FLAGS, '.', '--background'])
      : electron.problem;
  printTable('Memory of the service with its workers (MiB)', [...rows, ['tray app, idle', tray]]);
}

export async function benchMemory(file: string): Promise<void> {
  await benchCommand(file);
  await benchService(file);
}
