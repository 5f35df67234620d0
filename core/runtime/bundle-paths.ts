import { join } from 'node:path';

/** A file that scripts/build.ts puts beside the bundle that is running. */
export function builtFile(...path: string[]): string {
  return join(__dirname, ...path);
}
