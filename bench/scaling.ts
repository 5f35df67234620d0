import type { Client } from '../client/index.js';
import type { TokenFormat } from '../protocol/contract.js';
import { printTable, race } from './measure.js';
import { withService } from './rig.js';

const SMALL = 300_000;
const FORMATS: TokenFormat[] = [0, 1, 2, 'list'];

/** Each prepares a call on a subject, and returns it ready to be timed. */
type Work = (string: string) => Promise<() => Promise<unknown>> | (() => Promise<unknown>);

function allWork(client: Client): Record<string, Work[]> {
  const inEachFormat = (method: 'pcrematch' | 'pcrecapture' | 'pcresplit', pattern: string): Work[] =>
    FORMATS.map((format) => (string) => () => client.call(method, { string, pattern, format }));
  return {
    pcrematch: inEachFormat('pcrematch', '\\S+'),
    pcrecapture: inEachFormat('pcrecapture', '(\\S)\\S*'),
    pcresplit: inEachFormat('pcresplit', '(?= )'),
    pcrereplace: (['xypcre', 'extended', 'literal'] as const).map(
      (mode) => (string) => () => client.pcrereplace(string, '(\\S+)', '\\U$1', { mode }),
    ),
    matches: [(string) => () => client.matches(string, '(\\S)\\S{5,}')],
    pcretoken: ([0, 1, 2] as const).map((format) => async (string) => {
      const data = await client.pcrematch(string, '\\S+', { format });
      return () => client.pcretoken(data, -1, { format });
    }),
  };
}

export async function benchScaling(text: string): Promise<void> {
  const ascii = text.replace(/[^\n\r -~]/g, '?');
  const texts = [ascii, ascii.replaceAll('e', 'é').replaceAll('t', '語').replaceAll('w', '😀')];
  const sized = (sample: string, length: number): string =>
    sample.repeat(Math.ceil(length / sample.length)).slice(0, length);
  const rows = new Map<string, number[]>();
  await withService(async ({ client }) => {
    for (const engine of ['native', 'wasm'] as const) {
      await client.call('settings.set', { engine });
      for (const sample of texts) {
        const subject = sized(sample, SMALL);
        for (const [name, variants] of Object.entries(allWork(client))) {
          const growths: number[] = [];
          for (const prepare of variants) {
            const { small, large } = await race(
              { small: await prepare(subject), large: await prepare(subject.repeat(10)) },
              7,
            );
            growths.push(large / small);
          }
          rows.set(name, [...(rows.get(name) ?? []), Math.max(...growths)]);
        }
      }
    }
  });
  printTable('Time for ten times the input, in the worst format or mode (target: 12 times)', [
    ['function', 'native, ASCII', 'native, other', 'wasm, ASCII', 'wasm, other'],
    ...[...rows].map(([name, growths]) => [name, ...growths]),
  ]);
}
