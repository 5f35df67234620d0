import { join } from 'node:path';

/** The path of a file in dist/, beside the running bundle. */
export function builtFile(...path: string[]): string {
  return join(__dirname, ...path);
}
