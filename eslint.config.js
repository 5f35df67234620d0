import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

const FOLDERS = [
  'protocol',
  'core',
  'client',
  'main',
  'cli',
  'preload',
  'renderer',
  'scripts',
  'bench',
  'test',
];
const NO_ELECTRON = { regex: '^electron', message: 'This code also runs without Electron.' };
const NO_NODE = { regex: '^node:', message: 'This code also runs in a page.' };

/** Imports run one way: of our other folders, `files` may import only what starts with one of `allowed`. */
function layer(files, allowed, ...more) {
  const regex = `^(?:\\.\\./)+(?!${allowed.join('|')})(?:${FOLDERS.join('|')})/`;
  const message = `It may import only ${allowed.join(', ')}; see docs/architecture.md.`;
  const dynamic = {
    selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\u002f')}/]`,
    message,
  };
  return {
    files,
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex, message }, ...more] }],
      'no-restricted-syntax': ['error', dynamic],
    },
  };
}

const BELOW = ['protocol/', 'core/', 'client/'];

export default defineConfig(
  { ignores: ['dist', 'release'] },
  js.configs.recommended,
  { files: ['test/**/*.{ts,cjs}', '*.config.ts'], extends: [ts.configs.recommended] },
  {
    files: ['**/*.cjs'],
    languageOptions: {
      sourceType: 'commonjs',
      globals: { __dirname: 'readonly', process: 'readonly', Buffer: 'readonly' },
    },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['test/**', '*.config.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  // Text is this product's subject, and control characters are part of it.
  { rules: { 'no-control-regex': 'off' } },

  layer(['protocol/**'], ['protocol/'], NO_ELECTRON),
  layer(['core/**', 'client/**'], ['protocol/'], NO_ELECTRON),
  layer(['core/syntax/**', 'core/rename/changed-part.ts'], ['protocol/'], NO_ELECTRON, NO_NODE),
  layer(['main/**'], BELOW, NO_ELECTRON),
  layer(['main/index.ts', 'main/desktop/**'], BELOW),
  layer(['cli/**'], BELOW, NO_ELECTRON),
  layer(['cli/serve.ts'], [...BELOW, 'main/headless'], NO_ELECTRON),
  layer(['preload/**'], ['protocol/']),
  layer(
    ['renderer/**/*.{ts,tsx}'],
    ['protocol/', 'core/syntax/', 'core/rename/changed-part'],
    NO_ELECTRON,
    NO_NODE,
  ),
);
