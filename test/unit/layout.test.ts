import { readFileSync } from 'node:fs';
import { ESLint } from 'eslint';
import ts from 'typescript-eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint({ overrideConfig: ts.configs.disableTypeChecked });
const complaintsOf = async (filePath: string, text: string) =>
  (await eslint.lintText(text, { filePath }))[0].messages.map(({ message }) => message).join('\n');

test.for([
  ['client/connection.ts', "export type { Client } from './client.js';", 'An import circle'],
  ['core/encodings/codecs.ts', "export { readFileSync } from 'node:fs';", 'what bytes mean'],
  ['core/encodings/codecs.ts', "export { realPath } from '../files/real-path.js';", 'what bytes mean'],
  ['core/jobs/job.ts', "export { diagnose } from '../advice/diagnosis/diagnose.js';", 'lies above it'],
  ['core/rename/journal/marks.ts', "export { Fields } from '../planning/fields.js';", 'lies above it'],
  ['protocol/limits.ts', "export { now } from '../core/clock.js';", 'may import only'],
])('the linter refuses %s with %s', async ([path, line, words]) => {
  const source = readFileSync(path, 'utf8');
  expect(await complaintsOf(path, source)).toBe('');
  expect(await complaintsOf(path, `${source}${line}\n`)).toContain(words);
});

test('the linter refuses a file in protocol/ that is not listed as contract', async () => {
  expect(await complaintsOf('protocol/shared.ts', 'export const shared = 1;\n')).toContain(
    'only the contract',
  );
});

test('the linter refuses a loose file in core/', async () => {
  expect(await complaintsOf('core/utils.ts', 'export const shared = 1;\n')).toContain('its place');
});
