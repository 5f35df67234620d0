import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';
import { folderOrder, noImportCircle } from './scripts/import-rules.js';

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
/** What two sides must agree on: the service with its callers, and the main process with its pages. */
const CONTRACT = [
  ...['contract', 'methods', 'values', 'settings', 'feed-url', 'saved-pattern', 'errors', 'limits'],
  ...['discovery', 'identity', 'bridge', 'draft', 'hint-context'],
];
/** The folders within each of these, from the bottom up. One may import only those before it. */
const FOLDER_ORDER = {
  core: [
    ...['runtime', 'text', 'log', 'syntax', 'pcre', 'functions', 'encodings', 'files', 'jobs'],
    ...['advice', 'run', 'worker', 'rename', 'settings'],
  ],
  'core/advice': ['cure', 'diagnosis', 'hints', 'explanation'],
  'core/rename': ['folder.ts', 'journal', 'planning', 'undo', 'apply'],
};
const NO_RETURN_VOID = {
  selector: 'ReturnStatement > UnaryExpression[operator="void"]',
  message: 'Write two statements.',
};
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
      'no-restricted-syntax': ['error', dynamic, NO_RETURN_VOID],
    },
  };
}

const NO_FILES = {
  regex: '^node:fs|/files/',
  message: 'Encodings say what bytes mean. core/files reads them.',
};
const BELOW = ['protocol/', 'core/', 'client/'];

export default defineConfig(
  { ignores: ['dist', 'release', '.cache'] },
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
    plugins: { own: { rules: { 'no-import-circle': noImportCircle, 'folder-order': folderOrder } } },
    rules: {
      'own/no-import-circle': 'error',
      '@typescript-eslint/consistent-type-imports': [
        'error',
        { fixStyle: 'inline-type-imports', disallowTypeAnnotations: false },
      ],
      '@typescript-eslint/no-import-type-side-effects': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  // Text is this product's subject, and control characters are part of it.
  { rules: { 'no-control-regex': 'off' } },

  layer(['protocol/**'], ['protocol/'], NO_ELECTRON),
  {
    files: ['protocol/**/*.{ts,tsx}'],
    ignores: CONTRACT.map((name) => `protocol/${name}.ts`),
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'Program',
          message: 'protocol/ holds only the contract. Put shared code with its owner.',
        },
      ],
    },
  },
  layer(['core/**', 'client/**'], ['protocol/'], NO_ELECTRON),
  { files: ['core/**/*.ts'], rules: { 'own/folder-order': ['error', FOLDER_ORDER] } },
  layer(['core/encodings/**'], ['protocol/'], NO_ELECTRON, NO_FILES),
  layer(
    [
      'core/{syntax,text}/**',
      'core/advice/{explanation/parts,hints/sample}.ts',
      'core/rename/planning/{fields,date-format}.ts',
    ],
    ['protocol/'],
    NO_ELECTRON,
    NO_NODE,
  ),
  layer(['main/**'], BELOW, NO_ELECTRON),
  layer(['main/index.ts', 'main/desktop/**'], BELOW),
  layer(['cli/**'], BELOW, NO_ELECTRON),
  layer(['cli/serve.ts'], [...BELOW, 'main/headless'], NO_ELECTRON),
  layer(['preload/**'], ['protocol/']),
  layer(
    ['renderer/**/*.{ts,tsx}'],
    [
      'protocol/',
      'core/syntax/',
      'core/text/',
      'core/advice/explanation/parts',
      'core/advice/hints/sample',
      'core/rename/planning/fields',
    ],
    NO_ELECTRON,
    NO_NODE,
  ),
);
