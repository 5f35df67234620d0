import { readFileSync } from 'node:fs';
import type * as modules from 'node:module';
import { codeOf } from '../../protocol/errors.js';
import { lateRequire } from '../runtime/late-require.js';

/**
 * Stacks that name source files and lines. The source maps beside the bundles are read only when there is a stack to
 * describe: Node's own support for them would slow every start.
 */

const PLACE_IN_BUNDLE = /(?<=\(|^at (?:async )?)((?:[a-z]:)?[\\/].*\.cjs):(\d+):(\d+)/i;
const MAX_CAUSES = 3;

const sourceMaps = new Map<string, modules.SourceMap>();

/** The error's class, its system code and its stack, and the same for its causes. No message is included. */
export function describeStack(error: unknown, causesLeft = MAX_CAUSES): string {
  if (!(error instanceof Error)) return `a thrown ${typeof error}`;
  const code = codeOf(error);
  const title = typeof code === 'string' ? `${error.name} (${code})` : error.name;
  const cause =
    error.cause && causesLeft > 0 ? [`caused by ${describeStack(error.cause, causesLeft - 1)}`] : [];
  return [title, ...framesOf(error).map(inSource), ...cause].join('\n');
}

/**
 * The stack's frames. They follow the message, whose own lines may look like frames, so if the message is not found in
 * the stack, no frame is returned.
 */
function framesOf({ stack = '', message }: Error): string[] {
  if (!stack.includes(message)) return [];
  const lines = stack.split('\n').slice(message.split('\n').length);
  return lines.map((line) => line.trim()).filter((line) => line.startsWith('at '));
}

function inSource(frame: string): string {
  return frame.replace(PLACE_IN_BUNDLE, (place, bundle: string, line: string, column: string) => {
    const found = sourceMapOf(bundle)?.findEntry(Number(line) - 1, Number(column) - 1);
    if (!found || !('originalSource' in found)) return place;
    return `${found.originalSource.replace(/^(?:\.\.\/)+/, '')}:${found.originalLine + 1}:${found.originalColumn + 1}`;
  });
}

function sourceMapOf(bundle: string): modules.SourceMap | undefined {
  try {
    const { SourceMap } = lateRequire<typeof modules>('node:module');
    const read = (): modules.SourceMapPayload =>
      JSON.parse(readFileSync(`${bundle}.map`, 'utf8')) as modules.SourceMapPayload;
    if (!sourceMaps.has(bundle)) sourceMaps.set(bundle, new SourceMap(read()));
    return sourceMaps.get(bundle);
  } catch {
    return undefined;
  }
}
